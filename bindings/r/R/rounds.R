# A solve in rounds: hand out the shares of the proof, merge them, and split again.

pace <- list2env(list(
  shortest_round = 1,
  # A round takes this share of the time so far,
  growth = 0.25,
  # and at least this many times as long as the last merge.
  round_over_merge = 10,
  # What a node may take to start, in seconds.
  patience = 10
))

# The state of the rounds. `job` is as for solve_job, and `options` made its settings.
new_rounds <- function(job, options, cluster) {
  setting <- function(name) .Call(c_option_text, job$settings, name)
  if (setting("part") != "1/1") {
    fail("`cluster` hands out the parts itself; leave out `part`", kind = "invalid_option")
  }
  if (setting("communities") != "0") {
    fail(
      "`cluster` needs a fixed resolution; solve with `communities` first, and pass that ",
      "result's `resolution` instead",
      kind = "invalid_option"
    )
  }
  numbers <- c("time_limit", "checkpoint", "gap", "threshold", "seed")
  rounds <- list2env(sapply(numbers, function(name) as.double(setting(name)), simplify = FALSE))
  keeps_certificate <- setting("keep_certificate") == "true"
  .Call(c_options_set, job$settings, "keep_certificate", "yes")
  names(options) <- chartr("-", "_", names(options))
  list2env(envir = rounds, list(
    job = job, options = options, pool = new_pool(cluster), keeps_certificate = keeps_certificate,
    began = now(), bounds = c(-Inf, Inf), history = NULL, is_stopped = FALSE, subproblems = 0,
    merge_seconds = 0, saved_at = 0, save_failures = NULL
  ))
}

solve_in_rounds <- function(rounds, resume, callback) {
  # It puts the library's reports on the clock of the whole call.
  rounds$see <- function(seconds = NA, modularity = -Inf, upper_bound = Inf) {
    bounds <- best_bounds(rounds, modularity, upper_bound)
    rounds$is_stopped <- rounds$is_stopped || callback(elapsed(rounds), bounds[1], bounds[2])
    rounds$is_stopped
  }
  # About how many subproblems are open, and so how many shares are of use.
  rounds$open <- if (is.null(resume)) 0 else Inf
  first_round(rounds, resume, pace$shortest_round)
  # If a stop comes during a check, the proof before it stands.
  tryCatch(later_rounds(rounds), modsdp_stopped = function(error) rounds$is_stopped <- TRUE)
  result <- rounds$best
  if (rounds$is_stopped && result$status == "time_limit") {
    result$status <- "interrupted"
  }
  result$seconds <- elapsed(rounds)
  result$subproblems <- rounds$subproblems
  result$history <- rounds$history
  if (rounds$keeps_certificate) result else with_fields(result, list(certificate = NULL))
}

round_troubles <- function(rounds) {
  c(pool_troubles(rounds$pool), utils::tail(rounds$save_failures, 1))
}

first_round <- function(rounds, resume, seconds) {
  tryCatch(solve_here(rounds, resume, seconds), modsdp_stopped = function(error) {
    # No partition meets the constraints yet.
    if (rounds$is_stopped || time_left(rounds) == 0) stop(error)
    first_round(rounds, resume, 2 * seconds)
  })
}

later_rounds <- function(rounds) {
  seconds <- 0
  has_moved <- TRUE
  rounds$is_stuck <- FALSE
  while (goes_on(rounds)) {
    seconds <- max(round_seconds(rounds), if (!has_moved) 2 * seconds)
    save_if_due_within(rounds, seconds)
    before <- rounds$bounds
    one_round(rounds, seconds)
    has_moved <- any(rounds$bounds != before)
  }
  if (!is.null(rounds$job[["start"]]) && is.null(rounds$best$differences) && !rounds$see()) {
    solve_here(rounds, rounds$best$certificate, 0)
  }
}

goes_on <- function(rounds) {
  if (rounds$best$status == "time_limit" && is.null(rounds$best$certificate)) {
    rounds$best$status <- "memory_limit"
  }
  rounds$best$status == "time_limit" && time_left(rounds) > 0 && !rounds$see()
}

round_seconds <- function(rounds) {
  grown <- min(pace$growth * elapsed(rounds), rounds$checkpoint)
  max(pace$shortest_round, grown, pace$round_over_merge * rounds$merge_seconds)
}

one_round <- function(rounds, seconds) {
  nodes <- if (!rounds$is_stuck && rounds$open >= 2) free_nodes(rounds$pool)
  if (length(nodes) == 0) {
    rounds$is_stuck <- FALSE
    # Each fresh start loses some work, so these rounds double, and the last takes all that is left.
    longer <- max(seconds, elapsed(rounds))
    is_last <- time_left(rounds) < 2 * longer
    return(solve_here(rounds, rounds$best$certificate, if (is_last) Inf else longer))
  }
  before <- rounds$bounds
  outcomes <- hand_out(rounds, nodes[seq_along(nodes) <= rounds$open], seconds)
  merge_outcomes(rounds, Filter(Negate(is_empty_share), outcomes))
  wants_time <- "time_limit" %in% lapply(outcomes, `[[`, "status")
  # Only a local solve can tell a fault of the nodes from the proof's end.
  rounds$is_stuck <- all(rounds$bounds == before) && !wants_time
}

solve_here <- function(rounds, resume, seconds) {
  .Call(c_options_set, rounds$job$settings, "time_limit", min(seconds, time_left(rounds)))
  began <- elapsed(rounds)
  rounds$best <- solve_job(rounds$job, resume, rounds$see)
  moments <- rounds$best$history
  Map(record, list(rounds), began + moments$seconds, moments$modularity, moments$upper_bound)
  rounds$subproblems <- rounds$subproblems + rounds$best$subproblems
  rounds$open <- max(rounds$open, rounds$best$subproblems)
}

hand_out <- function(rounds, nodes, seconds) {
  seconds <- min(seconds, time_left(rounds))
  count <- length(nodes)
  shares <- lapply(seq_len(count), function(index) {
    own <- list(
      time_limit = seconds, checkpoint = Inf, keep_certificate = TRUE, verbose = FALSE,
      part = paste0(index, "/", count),
      # With one seed, all nodes would search for the same partitions.
      seed = min(rounds$seed, 2^50) + rounds$pool$handed_out + index
    )
    options <- Reduce(utils::modifyList, list(list(threads = 1), rounds$options, own))
    list(network = rounds$job$network, options = options, proof = rounds$best$certificate)
  })
  wait <- 2 * rounds$merge_seconds + pace$patience + min(2 * seconds, time_left(rounds))
  outcomes <- gather_shares(rounds$pool, nodes, shares, wait, rounds$see)
  empty <- sum(vapply(outcomes, is_empty_share, NA))
  bounded <- sum(vapply(outcomes, `[[`, 0, "subproblems"))
  rounds$subproblems <- rounds$subproblems + bounded
  rounds$open <- if (2 * empty >= count) max(count - empty, bounded) else Inf
  if (isTRUE(rounds$options[["verbose"]])) {
    message(sprintf(
      "%8.2f %d of %d shares came back, %d of them empty, with %.0f subproblems bounded",
      elapsed(rounds), length(outcomes), count, empty, bounded
    ))
  }
  outcomes
}

merge_outcomes <- function(rounds, outcomes) {
  if (length(outcomes) == 0) {
    return()
  }
  job <- rounds$job
  began <- elapsed(rounds)
  parts <- c(list(rounds$best), lapply(outcomes, `[[`, "certificate"))
  # After a stop the round has been waited for, and so its work is kept.
  see <- if (rounds$is_stopped) function(...) FALSE else rounds$see
  # The library refuses constraints here, since the parts state their own.
  bare <- new_options(rounds$options[names(rounds$options) == "threads"])
  merged <- as_communities(merge_parts(job$graph, parts, bare, see), job$network, job$graph)
  rounds$merge_seconds <- elapsed(rounds) - began
  if (any(merged$membership != rounds$best$membership)) {
    rounds$best$differences <- NULL
  }
  known <- c(
    "modularity", "upper_bound", "gap", "exact", "membership", "flexibility", "certificate",
    if (merged$status == "optimal") "status"
  )
  rounds$best <- with_fields(rounds$best, unclass(merged)[intersect(known, names(merged))])
  record(rounds, elapsed(rounds), merged$modularity, merged$upper_bound)
  if (merged$status != "optimal" && may_be_enough(rounds, merged)) {
    solve_here(rounds, merged$certificate, pace$shortest_round)
  }
}

with_fields <- function(result, fields) {
  structure(replace(unclass(result), names(fields), fields), class = class(result))
}

# A solve has the last word, since it counts the rounding errors.
may_be_enough <- function(rounds, result) {
  is_decided <- result$modularity >= rounds$threshold || result$upper_bound < rounds$threshold
  result$gap <= rounds$gap || (is.finite(rounds$threshold) && is_decided)
}

save_if_due_within <- function(rounds, seconds) {
  if (elapsed(rounds) + seconds >= rounds$saved_at + rounds$checkpoint) {
    rounds$saved_at <- elapsed(rounds)
    rounds$save_failures <- c(rounds$save_failures, save_files(rounds$job, rounds$best))
  }
}

record <- function(rounds, seconds, modularity, upper_bound) {
  bounds <- best_bounds(rounds, modularity, upper_bound)
  if (any(bounds != rounds$bounds)) {
    rounds$bounds <- bounds
    moment <- data.frame(seconds = seconds, modularity = bounds[1], upper_bound = bounds[2])
    rounds$history <- rbind(rounds$history, moment)
  }
}

best_bounds <- function(rounds, modularity, upper_bound) {
  c(max(rounds$bounds[1], modularity), min(rounds$bounds[2], upper_bound))
}

elapsed <- function(rounds) {
  now() - rounds$began
}

time_left <- function(rounds) {
  max(0, rounds$time_limit - elapsed(rounds))
}
