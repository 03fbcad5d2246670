# Reads CSV files by column name, and results/published.csv into `published`.
BEGIN { FS = "," }

FNR == 1 {
  split("", position)
  for (i = 1; i <= NF; i++) position[$i] = i
  next
}

# Only an error's text is ever quoted here, and no script needs it.
/"/ { gsub(/"[^"]*"/, "") }

"figure" in position {
  published[get("figure"), setting()] = get("value")
  next
}

function get(column) { return column in position ? $(position[column]) : "" }
function setting() { return get("traffic") "," get("load") "," get("ports") }
function is_published(figure) { return get("grid") == "bytes" && (figure, setting()) in published }
