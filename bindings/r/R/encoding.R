# Text and paths for the library, in any locale.

# The C locale cannot convert bytes beyond ASCII. Those that are valid UTF-8 are taken as that.
as_utf8 <- function(text) {
  if (!l10n_info()[["UTF-8"]]) {
    is_foreign <- Encoding(text) == "unknown" & is.na(iconv(text, "", "UTF-8"))
    foreign <- which(is_foreign & validUTF8(text))
    text[foreign] <- `Encoding<-`(text[foreign], "UTF-8")
  }
  enc2utf8(text)
}

# A file's name is bytes: those of the locale, or of UTF-8 where the locale cannot write it.
# On Windows the library takes only UTF-8.
as_path <- function(file) {
  if (!is_string(file)) {
    fail("`file` must be one path")
  }
  if (.Platform$OS.type == "windows") {
    return(enc2utf8(path.expand(file)))
  }
  if (Encoding(file) %in% c("UTF-8", "latin1")) {
    native <- iconv(enc2utf8(file), "UTF-8", "")
    file <- if (is.na(native)) enc2utf8(file) else native
  }
  Encoding(file) <- "unknown"
  path.expand(file)
}
