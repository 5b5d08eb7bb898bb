//! Decoding text.

use regrasp_exchange::{decode_text, read_text};

use crate::fixture::assert_says;

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "name = \"Übung – 5 µV\"\n";
    let marked = format!("\u{feff}{text}");
    let forms: [Vec<u8>; 8] = [
        b"name = \"\xc3\x9cbung \xe2\x80\x93 5 \xb5V\"\n".to_vec(),
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        b"name = \"\xdcbung \x96 5 \xb5V\"\n".to_vec(),
    ];
    for bytes in forms {
        assert_eq!(decode_text(&bytes).unwrap(), text);
    }
}

#[test]
fn line_ends_become_newlines_wherever_they_fall_in_a_long_text() {
    assert_eq!(decode_text(b"a\r\nb\rc\n\r\nd").unwrap(), "a\nb\nc\n\nd");
    assert!(decode_text("é\r\n.".repeat(80_000).as_bytes()).unwrap() == "é\n.".repeat(80_000));
}

#[test]
fn a_text_file_is_read_up_to_its_limit() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "x".repeat(1024)).unwrap();
    assert_eq!(read_text(file.path(), 1024).unwrap().len(), 1024);
    assert_says(&read_text(file.path(), 1023).unwrap_err().to_string(), &["limit of 1023 bytes"]);
    std::fs::write(&file, crate::fixture::gzip(&[b'x'; 1025])).unwrap();
    assert_says(&read_text(file.path(), 1024).unwrap_err().to_string(), &["limit of 1 KiB"]);
}
