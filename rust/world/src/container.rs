//! What world files and the bytes of edits start with, in every version. Numbers are little-endian.
//!
//! ```text
//!  signature │ checksum │ format │ generator │ length │ content
//!      8          32         4         4          8      deflated
//!               BLAKE3 of ─────────────────────────────────────►
//! ```

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;

const SIGNATURE_BYTES: usize = 8;
const HEADER_BYTES: usize = 56;
/// Higher levels take several times as long, for a few percent.
const COMPRESSION: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Versions {
    /// Of the content's layout.
    pub format: u32,
    /// Of the rules by which terrain, plants, towns and languages follow from the content.
    pub generator: u32,
}

/// What a container holds.
pub struct Kind {
    pub signature: &'static [u8; SIGNATURE_BYTES],
    /// The problem and the fix, for anything with another signature.
    pub stranger: &'static str,
    pub newest: Versions,
    pub max_content_bytes: usize,
}

pub fn seal(kind: &Kind, versions: Versions, content: &[u8]) -> Vec<u8> {
    let content = compress_to_vec(content, COMPRESSION);
    let checked = [
        versions.format.to_le_bytes().as_slice(),
        &versions.generator.to_le_bytes(),
        &(content.len() as u64).to_le_bytes(),
        &content,
    ]
    .concat();
    [kind.signature.as_slice(), blake3::hash(&checked).as_bytes(), &checked].concat()
}

/// Gives the content, if neither of the file's versions is above the newest.
pub fn open(kind: &Kind, file: &[u8]) -> Result<Vec<u8>, String> {
    let Kind { signature, stranger, newest, max_content_bytes } = *kind;
    if !signature.starts_with(&file[..file.len().min(SIGNATURE_BYTES)]) {
        return Err(stranger.into());
    }
    let truncated = |needed: u64| {
        format!("it is truncated, with {} of {needed} bytes; copy or save it again", file.len())
    };
    let header = Header::read(file).ok_or_else(|| truncated(HEADER_BYTES as u64))?;
    if blake3::hash(header.checked) != header.checksum {
        let is_short = header.length > header.content.len() as u64;
        return Err(if is_short && header.length <= max_content_bytes as u64 {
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
    decompress_to_vec_with_limit(header.content, max_content_bytes).map_err(damaged)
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
        let (&checksum, checked) = file.get(SIGNATURE_BYTES..)?.split_first_chunk()?;
        let (&format, rest) = checked.split_first_chunk()?;
        let (&generator, rest) = rest.split_first_chunk()?;
        let (&length, content) = rest.split_first_chunk()?;
        let [format, generator] = [format, generator].map(u32::from_le_bytes);
        let (versions, length) = (Versions { format, generator }, u64::from_le_bytes(length));
        Some(Self { checksum, checked, versions, length, content })
    }
}
