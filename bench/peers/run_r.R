# Answers requests for the R package named on the command line. A request is a line "CSV SWEEPS [LAGS]",
# and the answer a line of numbers: seconds, then results to compare.
package <- commandArgs(trailingOnly = TRUE)[1]
suppressMessages(library(package, character.only = TRUE))
set.seed(1)
cat("ready", deparse(extSoftVersion()[["BLAS"]]), "\n")
input <- file("stdin", "r")
while (length(request <- scan(input, "", nlines = 1, quiet = TRUE)) > 0) {
  y <- as.matrix(read.csv(request[1], header = FALSE))
  sweeps <- as.integer(request[2])
  if (package == "bvarsv") {
    run <- function(n) {
      capture.output(fit <- bvar.sv.tvp(y, p = as.integer(request[3]), nf = 1, nrep = n, nburn = 10))
      fit
    }
    # Its set-up simulates the prior, and is no part of a sweep.
    set_up <- system.time(run(10))[["elapsed"]]
    seconds <- system.time(fit <- run(sweeps + 10))[["elapsed"]] - set_up
    cat(seconds, sqrt(apply(apply(fit$H.postmean, 3, diag), 1, median)), "\n")
  } else {
    seconds <- system.time(
      fit <- svsample(y[, 1], draws = sweeps, burnin = 200, keeptime = "last", quiet = TRUE)
    )[["elapsed"]]
    draws <- as.matrix(para(fit))[, c("mu", "phi", "sigma")]
    cat(seconds, t(draws), "\n")
  }
  flush(stdout())
}
