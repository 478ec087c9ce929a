# Usage: learning.R FILE ROWS forest TREES | lasso LARGEST SMALLEST | ensembles STEPS
# FILE holds doubles, column after column, the target first.
arguments <- commandArgs(TRUE)
n <- as.integer(arguments[2])
table <- matrix(readBin(arguments[1], "double", file.size(arguments[1]) / 8), n)
y <- table[, 1]
x <- table[, -1]
p <- ncol(x)
colnames(x) <- paste0("x", 1:p)
numbers <- as.numeric(arguments[-(1:3)])
set.seed(1)

seconds <- function(work, repeats = 1) median(replicate(repeats, sum(system.time(work())[1:2])))
report <- function(name, value) cat(sprintf("%s %.17g\n", name, value), sep = "")

forest <- function(trees) {
  library(ranger)
  grow <- function(count) {
    ranger(x = x, y = y, num.trees = count, mtry = p %/% 3, min.node.size = 5,
           num.threads = 1, oob.error = FALSE, verbose = FALSE)
  }
  # The cost of reading the data is paid once, so only that of the further trees is scaled.
  one <- seconds(function() grow(1))
  report("forest", one + (seconds(function() grow(trees + 1)) - one) * 499 / trees)
}

lasso <- function(largest, smallest) {
  suppressMessages(library(glmnet))
  grid <- exp(seq(log(largest), log(smallest), length.out = 100))
  path <- function(mode) glmnet(x, y, lambda = grid, type.gaussian = mode)
  times <- sapply(c("naive", "covariance"), function(mode) seconds(function() path(mode), 3))
  fit <- path(names(which.min(times)))
  spread <- apply(x, 2, sd) * sqrt(1 - 1 / n)
  report("lasso", min(times))
  loss <- colSums((y - predict(fit, x))^2) / (2 * n)
  penalty <- grid * colSums(abs(as.matrix(fit$beta)) * spread)
  report(paste("objective", 0:99), loss + penalty)
}

# Each gives a regression's coefficients, and on request its t statistics or its leave-one-out errors.
fitters <- list(
  "lm()" = function(x, y) {
    fit <- lm(y ~ x)
    list(coefficients = coef(fit),
         t = function() coef(summary(fit))[, 3],
         left_out = function() residuals(fit) / (1 - hatvalues(fit)))
  },
  "lm.fit()" = function(x, y) {
    fit <- lm.fit(cbind(1, x), y)
    list(coefficients = fit$coefficients,
         t = function() fit$coefficients / sqrt(diag(chol2inv(fit$qr$qr)) * sum(fit$residuals^2) / fit$df.residual),
         left_out = function() fit$residuals / (1 - hat(fit$qr)))
  })

subsets <- function(regress, best, chosen) {
  fit <- function(subset) {
    columns <- best[subset]
    replace(numeric(p + 1), c(1, columns + 1), regress(x[, columns], y)$coefficients)
  }
  rowMeans(apply(chosen, 2, fit))
}

bag <- function(regress) {
  rows <- (outer(0:4, sample(n, ceiling(n / 5), TRUE), "+") %% n + 1)[1:n]
  size <- numeric(p)
  for (group in split(sample(p), rep_len(1:10, p))) size[group] <- abs(regress(x[rows, group], y[rows])$t()[-1])
  kept <- order(-size)[seq_len(min(sum(size > 1.96), n %/% 5))]
  regress(x[rows, kept], y[rows])$coefficients
}

jackknife <- function(regress) {
  lags <- function(series) series + (0:3) * p / 4
  errors <- sapply(1:(p / 4), function(series) regress(x[, union(lags(1), lags(series))], y)$left_out())
  # Base R has no quadratic programming, so R stops at the errors' cross products and is not charged for the weights.
  crossprod(errors) / n
}

boost <- function(steps) {
  z <- scale(x)
  residuals <- y - mean(y)
  operator <- matrix(1 / n, n, n)
  bic <- numeric(steps)
  for (step in 1:steps) {
    slopes <- crossprod(z, residuals) / (n - 1)
    best <- which.max(abs(slopes))
    residuals <- residuals - 0.2 * slopes[best] * z[, best]
    operator <- operator + (0.2 / (n - 1) * z[, best]) %*% (z[, best] - z[, best] %*% operator)
    bic[step] <- n * log(sum(residuals^2) / n) + sum(diag(operator)) * log(n)
  }
  bic
}

ensembles <- function(steps) {
  strongest <- function() order(-abs(cor(x, y)))[1:20]
  best <- strongest()
  all <- combn(20, 4)
  for (name in names(fitters)) {
    regress <- fitters[[name]]
    first_subsets <- seconds(function() subsets(regress, best, all[, 1:200]), 3)
    report(paste("subsets with", name), seconds(strongest, 3) + first_subsets * ncol(all) / 200)
    report(paste("bagging with", name), seconds(function() replicate(5, bag(regress))) * 20)
    report(paste("jackknife with", name), seconds(function() jackknife(regress), 3))
  }
  report("boosting", seconds(function() boost(steps)))
}

do.call(arguments[3], as.list(numbers))
