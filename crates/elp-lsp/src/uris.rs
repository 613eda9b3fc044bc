//! Between paths and URIs.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).trim_start_matches('/').into()
}

/// The path as the client spells it. A text that is in no file gets a folder of its own, which does not exist.
pub fn path_of(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.as_str().strip_prefix("file:") else {
        return Path::new("/")
            .join(percent_encode(uri.as_str().as_bytes(), NON_ALPHANUMERIC).to_string())
            .join("unsaved.lp");
    };
    let after_host = rest.strip_prefix("//").map(|rest| &rest[rest.find('/').unwrap_or(rest.len())..]);
    from_bytes(percent_decode_str(after_host.unwrap_or(rest)).collect())
}

pub fn uri_of(path: &Path) -> Uri {
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    if cfg!(windows) {
        bytes = format!("/{}", path.to_string_lossy().trim_start_matches(r"\\?\").replace('\\', "/")).into_bytes();
    }
    format!("file://{}", percent_encode(&bytes, ESCAPED)).parse().expect("all that a URI forbids is escaped")
}

/// Escapes what some clients leave as it is in a URI, such as a space or an `é`.
pub fn escape_all(value: &mut serde_json::Value) {
    const FORBIDDEN: &AsciiSet =
        &percent_encoding::CONTROLS.add(b' ').add(b'[').add(b']').add(b'"').add(b'|').add(b'^').add(b'{').add(b'}');
    for (key, member) in value.as_object_mut().into_iter().flatten() {
        match member {
            serde_json::Value::String(uri) if key == "uri" => {
                *uri = percent_encode(uri.as_bytes(), FORBIDDEN).to_string()
            }
            other => escape_all(other),
        }
    }
}
