"""Exits with 0 if the `v` lines of a SAT solver's output satisfy the formula."""
import sys

with open(sys.argv[2], errors="replace") as output:
    model = {int(word) for line in output if line.startswith("v ") for word in line.split()[1:]}
model.discard(0)
if any(-literal in model for literal in model):
    sys.exit("a variable is both true and false")
with open(sys.argv[1]) as formula:
    lines = formula.read().split("\n%")[0].splitlines()  # SATLIB's files end so.
is_satisfied = False
for word in " ".join(line for line in lines if not line.startswith(("c", "p"))).split():
    if word == "0" and not is_satisfied:
        sys.exit("a clause is false")
    is_satisfied = word != "0" and (is_satisfied or int(word) in model)
