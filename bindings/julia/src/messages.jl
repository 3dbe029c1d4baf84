# The library's errors and notes, with options as keyword arguments and positions from 1.

# From one line of the fields that modsdp_last_error_parts describes.
function read_message(line)
    kind, start, rest... = split(line, '\t')
    plain = spelled = String(start)
    options = String[]
    for (role, subject, words, text) in Iterators.partition(rest, 4)
        plain *= words * text
        if role == "option"
            push!(options, first(split(subject, '=')))
            words = argument(subject)
            # Settings that go together have only a space between them.
            text = text == " " ? ", " : text
        elseif role == "index"
            words = string(parse(Int, subject) + 1)
        end
        spelled *= words * text
    end
    return (; kind, plain, spelled, options)
end

lines(text) = Vector{String}(split(unsafe_string(text), '\n'; keepempty = false))

read_messages(text) = map(read_message, lines(text))

spelled(text) = String[message.spelled for message in read_messages(text)]

# `setting` is name, name= or name=value.
function argument(setting)
    name, rest... = split(setting, '='; limit = 2)
    value = join(rest)
    isempty(value) && return name
    return "$name = $(value == "true" || all(isdigit, value) ? value : repr(value))"
end
