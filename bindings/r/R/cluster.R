# Hands shares to the nodes of the user's cluster, and bears the loss of any of them.

poll_seconds <- 0.05
longest_silence <- 30
# A node that gives this many errors in a row is not asked again.
most_node_errors <- 2

# clusterApply would wait for ever for a node that hangs, and lose all answers if one dies.
talk_to <- function(node, how, ...) {
  # By default, a node that freezes within a long message would hold the caller for 30 days.
  before <- socketTimeout(node$con, longest_silence)
  on.exit(socketTimeout(node$con, before))
  utils::getFromNamespace(how, "parallel")(node, ...)
}

new_pool <- function(cluster) {
  has_socket <- function(node) is.list(node) && inherits(node[["con"]], "sockconn")
  if (!inherits(cluster, "cluster") || !length(cluster) || !all(vapply(cluster, has_socket, NA))) {
    fail("`cluster` must come from parallel::makeCluster, with the type \"PSOCK\" or \"FORK\"")
  }
  size <- length(cluster)
  list2env(list(
    nodes = cluster, errors = numeric(size), handed_out = 0, lost = 0, cause = NULL,
    # The tag of the answer that each node owes.
    owed = rep(NA_character_, size)
  ))
}

free_nodes <- function(pool) {
  # An answer that comes after its round only frees its node.
  receive_answers(pool, 0)
  which(is.na(pool$owed) & pool$errors < most_node_errors)
}

# The outcomes that arrive within `seconds`. `poll` says whether the caller has been told to stop.
# A node cannot be told, and an answer that is left unread would go to the cluster's next call.
gather_shares <- function(pool, nodes, shares, seconds, poll) {
  deadline <- now() + seconds
  Map(send_share, nodes, shares, MoreArgs = list(pool = pool))
  outcomes <- list()
  has_told <- FALSE
  while (!all(is.na(pool$owed[nodes])) && now() < deadline) {
    if (poll() && !has_told) {
      message("Stopping once the cluster's nodes have ended their round.")
      has_told <- TRUE
    }
    outcomes <- c(outcomes, receive_answers(pool, poll_seconds, nodes))
  }
  pool$handed_out <- pool$handed_out + length(nodes)
  pool$lost <- pool$lost + length(nodes) - length(outcomes)
  if (!all(is.na(pool$owed[nodes]))) {
    pool$cause <- "no answer in time"
  }
  outcomes
}

send_share <- function(pool, node, share) {
  session$shares_sent <- sum(session$shares_sent, 1)
  pool$owed[node] <- paste("modsdp", session$shares_sent)
  # A node without the package then says so.
  call <- bquote(asNamespace("modsdp")$solve_share(.(share)))
  tryCatch(
    talk_to(pool$nodes[[node]], "sendCall", eval, list(call), tag = pool$owed[node]),
    error = function(error) drop_node(pool, node, error)
  )
}

receive_answers <- function(pool, seconds, nodes = seq_along(pool$nodes)) {
  is_ready <- function(node, seconds) {
    socket <- pool$nodes[[node]]$con
    tryCatch(socketSelect(list(socket), timeout = seconds), error = function(error) {
      drop_node(pool, node, error)
      FALSE
    })
  }
  owing <- nodes[!is.na(pool$owed[nodes])]
  ready <- owing[vapply(owing, is_ready, NA, seconds / length(owing))]
  Filter(Negate(is.null), lapply(ready, receive_answer, pool = pool))
}

receive_answer <- function(pool, node) {
  answer <- tryCatch(
    talk_to(pool$nodes[[node]], "recvData"),
    error = function(error) drop_node(pool, node, error)
  )
  # Another tag is that of a call that was given up earlier.
  if (is.null(answer) || !identical(answer$tag, pool$owed[node])) {
    return(NULL)
  }
  pool$owed[node] <- NA
  pool$errors[node] <- if (answer$success) 0 else pool$errors[node] + 1
  if (!answer$success) {
    pool$cause <- paste0("node ", node, ": ", answer$value)
  }
  if (answer$success) answer$value
}

drop_node <- function(pool, node, error) {
  pool$owed[node] <- NA
  pool$errors[node] <- Inf
  pool$cause <- paste0("node ", node, " is gone: ", conditionMessage(error))
  NULL
}

pool_troubles <- function(pool) {
  is_unused <- length(free_nodes(pool)) == 0 && all(is.na(pool$owed))
  c(
    if (is_unused) {
      paste0("the cluster failed, so the solve went on locally: ", pool$cause)
    } else if (pool$lost > 0) {
      paste0(pool$lost, " of ", pool$handed_out, " shares were lost: ", pool$cause)
    },
    sprintf(
      "node %d still owes an answer, which other calls would take for theirs; make a new cluster",
      which(!is.na(pool$owed))
    )
  )
}

now <- function() {
  proc.time()[["elapsed"]]
}
