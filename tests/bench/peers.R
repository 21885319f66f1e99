# Seconds per call of R's packages on the series in the file named: Rscript peers.R FILE
x <- read.csv(commandArgs(TRUE)[1])$value
n <- length(x)

report <- function(job, peer, call) {
    calls <- 1
    while ((seconds <- system.time(for (i in seq_len(calls)) call())[["elapsed"]]) < 0.3)
        calls <- calls * 4
    cat(job, peer, seconds / calls, sep = "\t", fill = TRUE)
}

if (requireNamespace("fracdiff", quietly = TRUE)) {
    report("simulate", "fracdiff", function() fracdiff::fracdiff.sim(n, d = 0.3))
    report("gph", "fracdiff", function() fracdiff::fdGPH(x, 0.65))
    report("sgph", "fracdiff", function() fracdiff::fdSperio(x, 0.65))
    report("eml", "fracdiff, approximate", function() fracdiff::fracdiff(x))
    report("eml(p=1)", "fracdiff, approximate", function() fracdiff::fracdiff(x, nar = 1))
} else {
    message("skipped: R's fracdiff is not installed")
}

if (requireNamespace("waveslim", quietly = TRUE)) {
    levels <- 3:(log2(n) - 2)
    report("wols", "waveslim", function() {
        details <- waveslim::dwt(x, "d4", max(levels))[levels]
        .lm.fit(cbind(1, levels * log(4)), log(vapply(details, function(w) mean(w^2), 0)))
    })
} else {
    message("skipped: R's waveslim is not installed")
}
