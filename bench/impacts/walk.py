"""Minutes to the nearest stop by networkx, for each point of some ways.

Reads {"ways": [[[x, z, height], ...], ...], "stops": [[x, z], ...], "places": [[x, z], ...]} from a
file, and prints the minutes of each place, or null where no way leads to a stop.
"""
import bisect
import json
import math
import sys

import networkx

METRES_A_MINUTE = 80
STEEPEST = 0.6
REACH_M = 100


def minutes(start, end):
    length = math.dist(start[:2], end[:2])
    grade = min(max(end[2] - start[2], 0) / length, STEEPEST) if length else 0
    return length / METRES_A_MINUTE * math.exp(3.5 * grade)


def node(point):
    return round(point[0], 2), round(point[1], 2)


with open(sys.argv[1]) as file:
    city = json.load(file)

# The search starts at the stops, so an edge points against the way that it is walked.
graph = networkx.DiGraph()
for way in city["ways"]:
    for a, b in zip(way, way[1:]):
        graph.add_edge(node(a), node(b), weight=minutes(b, a))
        graph.add_edge(node(b), node(a), weight=minutes(a, b))

network = max(networkx.weakly_connected_components(graph), key=len)
entrances = sorted({place for place in map(node, city["places"]) if place in network})
for stop in city["stops"]:
    west, east = (bisect.bisect(entrances, (stop[0] + side * REACH_M,)) for side in (-1, 1))
    nearest = min(entrances[west:east] or entrances, key=lambda place: math.dist(place, stop))
    walk = math.dist(nearest, stop) / METRES_A_MINUTE
    if walk < graph.get_edge_data("stops", nearest, {"weight": math.inf})["weight"]:
        graph.add_edge("stops", nearest, weight=walk)

times = networkx.single_source_dijkstra_path_length(graph, "stops")
print(json.dumps([times.get(node(place)) for place in city["places"]]))
