echo '{"solution":[0,1,0,1,0,1,0,1]}'; exit "${CODE:-0}"
