# Answers requests for the R package named on the command line. A request is a line "CSV COUNT [LAGS]",
# of sweeps or of steps ahead, and the answer a line of numbers: CPU seconds, then results to compare.
# For bvarsv, "CSV DRAWS LAGS BURN DATE ..." asks for the draws of the paths at those dates.
# For shrinkTVP it is "CSV DRAWS BURN DATE ...", and the CSV holds y and then the regressors.
package <- commandArgs(trailingOnly = TRUE)[1]
script <- if (package == "ConnectednessApproach") Sys.getenv("CONNECTEDNESS_R") else ""
suppressMessages(if (nzchar(script)) source(script) else library(package, character.only = TRUE))
cpu_seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self")])
set.seed(1)
cat("ready", deparse(extSoftVersion()[["BLAS"]]), "\n")
input <- file("stdin", "r")
while (length(request <- scan(input, "", nlines = 1, quiet = TRUE)) > 0) {
  y <- as.matrix(read.csv(request[1], header = FALSE))
  count <- as.integer(request[2])
  if (package == "bvarsv" && length(request) > 3) {
    seconds <- cpu_seconds(capture.output(fit <- bvar.sv.tvp(
      y, p = as.integer(request[3]), nf = 1, nrep = count, nburn = as.integer(request[4]), thinfac = 1
    )))
    dates <- as.integer(request[-(1:4)])
    paths <- lapply(fit[c("Beta.draws", "logs2.draws")], function(x) matrix(x[, dates, ], ncol = count))
    cat(seconds, do.call(rbind, paths), "\n")
  } else if (package == "bvarsv") {
    run <- function(n) {
      capture.output(fit <- bvar.sv.tvp(y, p = as.integer(request[3]), nf = 1, nrep = n, nburn = 10))
      fit
    }
    # Its set-up simulates the prior, and is no part of a sweep.
    set_up <- cpu_seconds(run(10))
    seconds <- cpu_seconds(fit <- run(count + 10)) - set_up
    cat(seconds, sqrt(apply(apply(fit$H.postmean, 3, diag), 1, median)), "\n")
  } else if (package == "ConnectednessApproach") {
    dated <- zoo::zoo(y, as.Date("2000-01-01") + seq_len(nrow(y)))
    seconds <- cpu_seconds(capture.output(fit <- ConnectednessApproach(
      dated, nlag = as.integer(request[3]), nfore = count, window.size = 200,
      model = "TVP-VAR", connectedness = "Time",
      VAR_config = list(TVPVAR = list(kappa1 = 0.99, kappa2 = 0.99, prior = "BayesPrior"))
    )))
    cat(seconds, format(c(fit$TCI), digits = 15), "\n")
  } else if (package == "shrinkTVP") {
    burn <- as.integer(request[3])
    seconds <- cpu_seconds(fit <- shrinkTVP(
      V1 ~ ., as.data.frame(y), niter = burn + count, nburn = burn, sv = TRUE,
      display_progress = FALSE
    ))
    paths <- lapply(fit$beta, function(path) unclass(path)[, -1])  # they begin at period 0
    at_dates <- sapply(paths, function(path) path[, as.integer(request[-(1:3)])])
    cat(seconds, sapply(paths, colMeans), at_dates, "\n")
  } else {
    seconds <- cpu_seconds(
      fit <- svsample(y[, 1], draws = count, burnin = 200, keeptime = "last", quiet = TRUE)
    )
    draws <- as.matrix(para(fit))[, c("mu", "phi", "sigma")]
    cat(seconds, t(draws), "\n")
  }
  flush(stdout())
}
