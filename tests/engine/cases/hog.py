import json
import time

block = b"x" * (300 << 20)
time.sleep(30)
print(json.dumps({"solution": [0, 1] * 4}))
