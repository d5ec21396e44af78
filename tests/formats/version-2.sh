echo second edition >&2
echo '{"solution": [0, 1, 0, 1]}'
