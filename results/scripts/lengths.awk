# Prints an experiment file with other run lengths.
# Usage: awk -v scale=FACTOR|full -f lengths.awk EXPERIMENT

scale == 1 || !/^[ \t]*(warmup|slots)[ \t]*=/ {
  print
  next
}

{
  key = /^[ \t]*warmup/ ? "warmup" : "slots"
}

# A run of the paper has 30,000 N^2 slots, the warm-up included.
scale == "full" {
  print key, "=", (key == "warmup" ? "\"1000 N^2\"" : "\"29000 N^2\"")
  next
}

{
  value = $0
  gsub(/^[^=]*=|#.*|[_ \t\r]/, "", value)
  if (value !~ /^[0-9]+$/) {
    printf "%s, line %d: only a whole number of slots can be scaled\n", FILENAME, FNR >"/dev/stderr"
    exit 2
  }
  printf "%s = %.0f\n", key, (value + 0 > 0 && value * scale < 1 ? 1 : value * scale)
}
