import json
import math
import sys

cities, tours = json.load(open(sys.argv[1])), []
for start in range(min(int(sys.argv[2]), len(cities))):
    tour, left = [start], set(range(len(cities))) - {start}
    while left:
        tour.append(min(left, key=lambda city: math.dist(cities[tour[-1]], cities[city])))
        left.remove(tour[-1])
    length = sum(math.dist(cities[a], cities[b]) for a, b in zip(tour, tour[1:] + tour[:1]))
    tours.append((length, tour))
print(json.dumps({"solution": min(tours)[1]}))
