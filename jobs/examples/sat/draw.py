"""Prints a random 3-SAT formula of N variables, at the ratio where about half have a model."""
import random
import sys

variables = int(sys.argv[1])
random.seed(sys.argv[2])
clauses = round(4.26 * variables)
print("p cnf", variables, clauses)
for _ in range(clauses):
    chosen = random.sample(range(1, variables + 1), 3)
    print(*(random.choice((-1, 1)) * variable for variable in chosen), 0)
