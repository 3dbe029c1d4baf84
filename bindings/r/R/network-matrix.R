# Networks from dense and sparse matrices.

matrix_network <- function(matrix, weights, options) {
  two_mode <- has_two_modes(matrix, options)
  if (is_edge_matrix(matrix, options, two_mode)) {
    options$format <- "edgelist"
    return(data_frame_network(as.data.frame(as.matrix(matrix)), weights, options))
  }
  if (!is.null(weights) && !is_unweighted(weights)) {
    fail("a matrix holds its own weights, so `weights` must be NULL, or NA to ignore them")
  }
  if (nrow(matrix) != ncol(matrix) && !two_mode) {
    fail(
      "an adjacency matrix must be square, but this one has ", nrow(matrix), " rows and ",
      ncol(matrix), " columns; if they are two kinds of node, set bipartite = TRUE, and if each ",
      "row is an edge, set format = \"edgelist\""
    )
  }
  entries <- if (is.matrix(matrix)) dense_entries(matrix) else sparse_entries(matrix)
  kept <- which(is.na(entries$weight) | entries$weight != 0)
  entries <- lapply(entries, `[`, kept[order(entries$from[kept])])
  if (!is.null(weights)) {
    entries$weight[is.finite(entries$weight)] <- 1
  }
  if (two_mode) web_network(entries, matrix) else square_network(entries, matrix, options)
}

square_network <- function(entries, matrix, options) {
  loops_count <- !is_on(options, "ignore_loops") && !is_on(options, "simple")
  gaps <- if (loops_count) is.na(entries$weight) else !is.finite(entries$weight)
  gaps <- gaps & entries$from == entries$to
  drops_diagonal <- is_seurat_graph(matrix) && loops_count && is.null(options[["ignore_loops"]])
  dropped <- gaps | (drops_diagonal & entries$from == entries$to)
  notes <- c(
    if (any(dropped & !gaps)) {
      "the diagonal was ignored, as in Seurat (ignore_loops = FALSE keeps it)"
    },
    if (any(gaps)) "entries on the diagonal that hold no number were read as 0",
    if (is_on(options, "bipartite")) {
      "rows and columns were read as the same nodes (two_mode = TRUE reads them as two sides)"
    }
  )
  c(
    lapply(entries, `[`, !dropped),
    list(form = "matrix", size = nrow(matrix), names = matrix_names(matrix), notes = notes)
  )
}

# Each cell is its own neighbour there, which FindClusters leaves out.
is_seurat_graph <- function(matrix) {
  isS4(matrix) && inherits(matrix, "Graph") && methods::.hasSlot(matrix, "assay.used")
}

# read.table turns the name "1 a" into "X1.a", and calls columns without names V1, V2 and so on.
has_two_modes <- function(matrix, options) {
  rows <- rownames(matrix)
  columns <- colnames(matrix)
  alike <- list(rows, make.names(rows), paste0("V", seq_len(ncol(matrix))))
  differ <- length(rows) > 0 && length(columns) > 0 && !any(vapply(alike, setequal, TRUE, columns))
  is_on(options, "two_mode") ||
    is_on(options, "bipartite") && (nrow(matrix) != ncol(matrix) || differ)
}

# igraph's as_edgelist gives two columns of names, or of the vertices' numbers.
is_edge_matrix <- function(matrix, options, two_mode) {
  format <- .Call(c_option_text, new_options(options), "format")
  if (format != "auto") {
    return(format == "edgelist")
  }
  is.character(matrix) || chooses_ends(options) || (!two_mode && holds_vertex_pairs(matrix))
}

holds_vertex_pairs <- function(matrix) {
  is_pairs <- is.numeric(matrix) && ncol(matrix) == 2 && nrow(matrix) != 2
  is_pairs && is.null(rownames(matrix)) && isTRUE(all(matrix >= 1 & matrix == round(matrix)))
}

# The rows are the first nodes. As in a file, sides without names of their own get L and R.
web_network <- function(entries, matrix) {
  refuse_bad_weights(c(entries, list(form = "matrix")))
  rows <- as_names(rownames(matrix))
  columns <- as_names(colnames(matrix))
  unnamed_shape <- NULL
  if (is.null(rows) || is.null(columns) || any(rows %in% columns)) {
    unnamed_shape <- dim(matrix) * c(is.null(rows), is.null(columns))
    rows <- sprintf("L%s", if (is.null(rows)) seq_len(nrow(matrix)) else rows)
    columns <- sprintf("R%s", if (is.null(columns)) seq_len(ncol(matrix)) else columns)
  }
  entries$to <- entries$to + nrow(matrix)
  c(entries, list(
    form = "edges", size = sum(dim(matrix)), names = c(rows, columns), directed = FALSE,
    sides = as.raw(rep(0:1, dim(matrix))), unnamed_shape = unnamed_shape,
    notes = "the rows and the columns of the matrix are two sides of nodes"
  ))
}

dense_entries <- function(matrix) {
  if (!is.numeric(matrix) && !is.logical(matrix)) {
    fail("an adjacency matrix must hold numbers; give a list of edges as a data frame")
  }
  at <- unname(which(is.na(matrix) | matrix != 0, arr.ind = TRUE))
  list(from = at[, 1], to = at[, 2], weight = as.double(matrix[at]))
}

# The conversions add up repeats, and fill in what a symmetric or triangular class leaves out.
sparse_entries <- function(matrix) {
  for (class in c("CsparseMatrix", "generalMatrix", "dMatrix")) {
    matrix <- methods::as(matrix, class)
  }
  list(from = matrix@i + 1L, to = rep(seq_len(ncol(matrix)), diff(matrix@p)), weight = matrix@x)
}

matrix_names <- function(matrix) {
  rows <- rownames(matrix)
  columns <- colnames(matrix)
  if (!identical(rows, columns) && length(rows) > 0 && setequal(rows, columns)) {
    fail("the matrix has its rows and its columns in different orders; use x[, rownames(x)]")
  }
  as_names(if (is.null(rows)) columns else rows)
}

# The entries are valid, so the library can only refuse them for not being symmetric.
matrix_graph <- function(network, options, any_objective) {
  build <- function(directed) {
    lengths <- tabulate(network$from, network$size)
    .Call(c_graph_from_rows, lengths, network$to, network$weight, directed)
  }
  tryCatch(build(FALSE), modsdp_invalid_input = function(refusal) {
    reasons <- c("directed", "undirected", "simple", "bipartite")
    reads_arcs <- vapply(reasons, is_on, TRUE, options = options)
    if (any_objective || any(reads_arcs)) build(TRUE) else refuse_asymmetry(network)
  })
}

# The library would count the rows and columns from 0.
refuse_asymmetry <- function(network) {
  place <- function(row, column) (row - 1) * as.double(network$size) + column
  mirror <- match(place(network$to, network$from), place(network$from, network$to))
  mirrored <- ifelse(is.na(mirror), 0, network$weight[mirror])
  at <- which.max(abs(1 - mirrored / network$weight))
  entry <- function(row, column, value) sprintf("[%d, %d] is %.15g", row, column, value)
  fail(
    "the matrix is not symmetric: ", entry(network$from[at], network$to[at], network$weight[at]),
    ", but ", entry(network$to[at], network$from[at], mirrored[at]),
    "; if its entries are arcs, set directed = TRUE, and if its rows and columns are different ",
    "nodes, set two_mode = TRUE"
  )
}
