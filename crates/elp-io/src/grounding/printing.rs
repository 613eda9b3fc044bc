//! What a `#script` prints.
//!
//! It would go to the standard output, in the middle of the ground program. So a prelude before each script sends
//! it to the standard error instead, in marked lines of hexadecimal digits that no message of clingo's looks like.

use std::io::{BufRead, BufReader, Read};

/// Starts a line with printed bytes. With none, it says that the next script is about to run.
const MARK: &[u8] = b"__elp_printed ";
/// How much of clingo's messages is kept, in bytes.
const MAX_MESSAGES: usize = 1 << 20;
/// The same for what scripts print.
const MAX_PRINTED: usize = 1 << 16;

const PYTHON: &str = r#"#script (python)
def __elp_redirect():
    import binascii, io, os, sys
    def send(data):
        os.write(2, b"\n__elp_printed " + binascii.hexlify(data) + b"\n")
    class Marked(io.RawIOBase):
        def writable(self):
            return True
        def fileno(self):
            return 2
        def write(self, data):
            data = bytes(data)
            for at in range(0, len(data), 1024):
                send(data[at:at + 1024])
            return len(data)
    sys.stdout = sys.stderr = io.TextIOWrapper(Marked(), "utf-8", "backslashreplace", write_through=True)
    send(b"")
__elp_redirect()
#end."#;

const LUA: &str = r#"#script (lua)
local stderr = __elp_stderr or io.stderr
__elp_stderr = stderr
local function hex(character) return string.format("%02x", character:byte()) end
local marked = {}
function marked.flush(self) return self end
function marked.setvbuf() return true end
function marked.write(self, ...)
    local text = table.concat({...})
    for at = 1, text:len(), 1024 do
        stderr:write("\n__elp_printed ", (text:sub(at, at + 1023):gsub(".", hex)), "\n")
    end
    return self
end
local write, first = __elp_write or io.write, __elp_stdout or io.stdout
__elp_write, __elp_stdout = write, first
io.stdout, io.stderr = marked, marked
function io.write(...)
    if io.output() == first then return marked:write(...) end
    return write(...)
end
function print(...)
    local texts = table.pack(...)
    for at = 1, texts.n do texts[at] = tostring(texts[at]) end
    marked:write(table.concat(texts, "\t", 1, texts.n), "\n")
end
stderr:write("\n__elp_printed \n")
#end."#;

/// The script that must run before one in this language.
pub(super) fn prelude(language: &str) -> Option<&'static str> {
    match language {
        "python" => Some(PYTHON),
        "lua" => Some(LUA),
        _ => None,
    }
}

/// The standard error of a run, taken apart.
#[derive(Default)]
pub(super) struct Heard {
    /// What clingo itself said.
    pub(super) messages: Vec<u8>,
    pub(super) printed: Printed,
}

/// What the scripts of a run printed.
#[derive(Default)]
pub(super) struct Printed {
    bytes: Vec<u8>,
    /// How many scripts began to run.
    pub(super) scripts: usize,
}

impl Printed {
    /// The text, indented under these words, if there is any.
    pub(super) fn under(&self, words: &str) -> Option<String> {
        let text = String::from_utf8_lossy(&self.bytes[..self.bytes.len().min(MAX_PRINTED)]);
        let text = without_own_traceback(&text);
        let cut = (self.bytes.len() > MAX_PRINTED).then_some("(and more)");
        let lines: String = text.lines().chain(cut).flat_map(|line| ["\n    ", line]).collect();
        (!text.trim().is_empty()).then(|| format!("{words}:{lines}"))
    }
}

/// Python's clingo prints a traceback of its own as it fails, which is none of the script's output.
fn without_own_traceback(text: &str) -> &str {
    let start = text.find("in _pyclingo_application_main").and_then(|frame| text[..frame].rfind("Traceback ("));
    &text[..start.unwrap_or(text.len())]
}

/// Reads to the end, however little is kept.
pub(super) fn listen(stderr: impl Read) -> Heard {
    let (mut stderr, mut line, mut heard) = (BufReader::new(stderr), Vec::new(), Heard::default());
    while stderr.by_ref().take(MAX_MESSAGES as u64).read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
        match line.strip_prefix(MARK).map(<[u8]>::trim_ascii_end) {
            Some([]) => heard.printed.scripts += 1,
            Some(digits) if heard.printed.bytes.len() <= MAX_PRINTED => {
                let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
                heard.printed.bytes.extend(digits.chunks(2).filter_map(byte));
            }
            None if heard.messages.len() < MAX_MESSAGES && !line.trim_ascii().is_empty() => {
                heard.messages.extend(&line)
            }
            _ => {}
        }
        line.clear();
    }
    heard
}
