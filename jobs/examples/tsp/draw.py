import json
import random
import sys

cities, seed = int(sys.argv[1]), int(sys.argv[2])
random.seed(seed)
print(json.dumps([[random.random(), random.random()] for _ in range(cities)]))
