import json
import random
import sys

random.seed(int(sys.argv[2]))
print(json.dumps([[random.random(), random.random()] for _ in range(int(sys.argv[1]))]))
