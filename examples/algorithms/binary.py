"""Adds up the ones of each constant. Reads the problem, and prints the graph."""
import json
import sys

matrix = [[int(entry) for entry in row] for row in json.load(sys.stdin)["matrix"]]
inputs, nodes, outputs = len(matrix[0]), [], []
for row in matrix:
    total, *others = [
        {"node": node, "shift": shift, "negate": entry < 0}
        for node, entry in enumerate(row)
        for shift in range(abs(entry).bit_length())
        if abs(entry) >> shift & 1
    ]
    for term in others:
        nodes.append({"op": "add", "terms": [total, term]})
        total = {"node": inputs + len(nodes) - 1}
    outputs.append(total)
json.dump({"inputs": inputs, "nodes": nodes, "outputs": outputs}, sys.stdout)
