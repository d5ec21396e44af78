import json
import pathlib
import sys

instance = json.loads(pathlib.Path(sys.argv[1]).resolve().read_text())
print(json.dumps({"solution": [j % instance["machines"] for j in range(len(instance["sizes"]))]}))
