# Reads the output of the script from queries.awk, then the page.  Prints the page with
# each query's output in a "text" block right after it, in place of any that was there.

FILENAME == ARGV[1] {
	if ($1 == "@@")
		output[line = $2] = ""
	else
		output[line] = output[line] $0 "\n"
	next
}

/^```text$/ && (FNR - 1) in output { stale = 1 }

stale {
	stale = $0 != "```"
	next
}

{ print }

FNR in output && output[FNR] != "" {
	sub(/\n+$/, "", output[FNR])
	printf "```text\n%s\n```\n", output[FNR]
}
