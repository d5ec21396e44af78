echo "third edition $1" >&2
case $1 in
  good) echo '{"solution": [0, 1, 0, 1], "nodes": 3}' ;;
  stuck) sleep 9 ;;
  *) exit 1 ;;
esac
