import json
import math
import sys

cities, tour = (json.load(open(path)) for path in sys.argv[1:])
if sorted(tour) != list(range(len(cities))):
    sys.exit("the tour must visit each city once")
length = sum(math.dist(cities[a], cities[b]) for a, b in zip(tour, tour[1:] + tour[:1]))
print(json.dumps({"objective": length}))
