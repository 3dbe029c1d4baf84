# The library's errors and notes, with options as R arguments and positions from 1.

# `line` has the fields that modsdp_last_error_parts describes. The result has the message's `kind`,
# its `plain` and its `spelled` text, and the `options` that it names.
read_message <- function(line) {
  # strsplit drops one empty field at the end.
  fields <- strsplit(paste0(line, "\t"), "\t", fixed = TRUE)[[1]]
  parts <- matrix(fields[-(1:2)], 4, dimnames = list(c("role", "subject", "words", "text"), NULL))
  with_words <- function(words) paste(c(fields[2], rbind(words, parts["text", ])), collapse = "")
  spell <- function(at) {
    switch(parts["role", at],
      # Settings that go together have only a space between them.
      option = paste0(as_argument(parts["subject", at]), if (parts["text", at] == " ") ","),
      index = as_names(as.double(parts["subject", at]) + 1),
      parts["words", at]
    )
  }
  list(
    kind = fields[1],
    plain = with_words(parts["words", ]),
    spelled = with_words(vapply(seq_len(ncol(parts)), spell, "")),
    options = option_in(parts["subject", parts["role", ] == "option"])
  )
}

read_messages <- function(lines) {
  lapply(split_lines(lines), read_message)
}

spelled <- function(lines) {
  vapply(read_messages(lines), `[[`, "", "spelled")
}

option_in <- function(settings) {
  vapply(strsplit(settings, "=", fixed = TRUE), `[`, "", 1, USE.NAMES = FALSE)
}

# `setting` is name, name= or name=value.
as_argument <- function(setting) {
  name <- option_in(setting)
  value <- substring(setting, nchar(name) + 2)
  argument <- if (name == "weight") "weights" else name
  if (!nzchar(value)) {
    return(argument)
  }
  # Text in `weights` is a column's name, and a number would be taken for the weights themselves.
  is_number <- name != "weight" && all(utf8ToInt(value) %in% utf8ToInt("0123456789"))
  value <- if (setting == "weight=none") {
    "NA"
  } else if (value == "true") {
    "TRUE"
  } else if (is_number) {
    value
  } else {
    encodeString(value, quote = "\"")
  }
  paste(argument, "=", value)
}
