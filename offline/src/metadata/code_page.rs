//! Text in a format that does not say how it is encoded.

/// The text up to a zero byte, and whether it is in the Western code page of Windows rather than UTF-8.
pub(super) fn decode(bytes: &[u8]) -> (String, bool) {
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    match str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), false),
        Err(_) => (encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), true),
    }
}
