# Prints an experiment file with other run lengths.
# Usage: awk -v scale=FACTOR|full -f lengths.awk EXPERIMENT

$1 != "warmup" && $1 != "slots" {
  print
  next
}

# A run of the paper has 30,000 N^2 slots, the warm-up included.
scale == "full" {
  print $1, "=", ($1 == "warmup" ? "\"1000 N^2\"" : "\"29000 N^2\"")
  next
}

{
  gsub(/_/, "", $3)
  printf "%s = %.0f\n", $1, ($3 * scale < 1 ? 1 : $3 * scale)
}
