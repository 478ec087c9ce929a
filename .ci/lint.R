# Lints the R files named on the command line, and fails if any has a finding.
linters <- lintr::linters_with_defaults(line_length_linter = lintr::line_length_linter(120))
findings <- lapply(commandArgs(trailingOnly = TRUE), lintr::lint, linters = linters)
invisible(lapply(findings, print))
quit(status = as.integer(any(lengths(findings) > 0)))
