//! What every world file starts with, in every version. Numbers are little-endian.
//!
//! ```text
//! "PORTOLAN" │ checksum │ format │ generator │ length │ content
//!      8          32         4         4          8      deflated
//!               BLAKE3 of ─────────────────────────────────────►
//! ```

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;

const SIGNATURE: &[u8; 8] = b"PORTOLAN";
const HEADER_BYTES: usize = 56;
/// Well above the content of the largest map.
const MAX_CONTENT_BYTES: usize = u32::MAX as usize;
/// Higher levels take several times as long, for a few percent.
const COMPRESSION: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Versions {
    /// Of the content's layout.
    pub format: u32,
    /// Of the rules by which terrain, plants, towns and languages follow from the content.
    pub generator: u32,
}

pub fn seal(versions: Versions, content: &[u8]) -> Vec<u8> {
    let content = compress_to_vec(content, COMPRESSION);
    let checked = [
        versions.format.to_le_bytes().as_slice(),
        &versions.generator.to_le_bytes(),
        &(content.len() as u64).to_le_bytes(),
        &content,
    ]
    .concat();
    [SIGNATURE.as_slice(), blake3::hash(&checked).as_bytes(), &checked].concat()
}

/// Gives the content, if neither of the file's versions is above `newest`.
pub fn open(file: &[u8], newest: Versions) -> Result<Vec<u8>, String> {
    if !SIGNATURE.starts_with(&file[..file.len().min(SIGNATURE.len())]) {
        return Err("it is not a Portolan world file; choose one that save_to_file wrote".into());
    }
    let truncated = |needed: u64| {
        format!("it is truncated, with {} of {needed} bytes; copy or save it again", file.len())
    };
    let header = Header::read(file).ok_or_else(|| truncated(HEADER_BYTES as u64))?;
    if blake3::hash(header.checked) != header.checksum {
        let is_short = header.length > header.content.len() as u64;
        return Err(if is_short && header.length <= MAX_CONTENT_BYTES as u64 {
            truncated(HEADER_BYTES as u64 + header.length)
        } else {
            damaged("its checksum does not match")
        });
    }
    let Versions { format, generator } = header.versions;
    if format > newest.format || generator > newest.generator {
        return Err(format!(
            "it is from a newer Portolan, with format {format} and generator {generator}, and this one reads up to {} and {}; update Portolan",
            newest.format, newest.generator
        ));
    }
    if format == 0 || generator == 0 {
        return Err(damaged("it has version 0"));
    }
    decompress_to_vec_with_limit(header.content, MAX_CONTENT_BYTES).map_err(damaged)
}

pub fn damaged(cause: impl std::fmt::Display) -> String {
    format!("it is damaged ({cause}); restore it from a copy, or save it again")
}

struct Header<'a> {
    checksum: [u8; 32],
    checked: &'a [u8],
    versions: Versions,
    length: u64,
    content: &'a [u8],
}

impl<'a> Header<'a> {
    fn read(file: &'a [u8]) -> Option<Self> {
        let (&checksum, checked) = file.get(SIGNATURE.len()..)?.split_first_chunk()?;
        let (&format, rest) = checked.split_first_chunk()?;
        let (&generator, rest) = rest.split_first_chunk()?;
        let (&length, content) = rest.split_first_chunk()?;
        let [format, generator] = [format, generator].map(u32::from_le_bytes);
        let (versions, length) = (Versions { format, generator }, u64::from_le_bytes(length));
        Some(Self { checksum, checked, versions, length, content })
    }
}
