//! Finds the metadata in a PE file (ECMA-335 II.25).

use std::ops::Range;

use super::{Cursor, ReadError};

const CLI_DIRECTORY: usize = 14;

pub(super) fn find_metadata(file: &[u8]) -> Result<Range<usize>, ReadError> {
    let u32_at = |offset: usize| Cursor::at(file, offset).u32().map(|n| n as usize).ok_or(ReadError::Truncated);
    let u16_at = |offset: usize| Cursor::at(file, offset).u16().map(usize::from).ok_or(ReadError::Truncated);
    if !file.starts_with(b"MZ") {
        return Err(ReadError::NotPortableExecutable);
    }
    let header = u32_at(0x3C)?;
    if u32_at(header)? != 0x4550 {
        return Err(ReadError::NotPortableExecutable);
    }
    let optional_header = header + 24;
    let sections = optional_header + u16_at(header + 20)?;
    let section_count = u16_at(header + 6)?;
    let file_offset = |address: usize| {
        for section in (0..section_count).map(|index| sections + index * 40) {
            let start = u32_at(section + 12)?;
            if (start..start + u32_at(section + 16)?).contains(&address) {
                return Ok(address - start + u32_at(section + 20)?);
            }
        }
        Err(ReadError::Corrupt)
    };
    let is_64_bit = u16_at(optional_header)? == 0x20B;
    let directories = optional_header + if is_64_bit { 112 } else { 96 };
    if u32_at(directories - 4)? <= CLI_DIRECTORY {
        return Err(ReadError::Native);
    }
    let cli_header = match u32_at(directories + CLI_DIRECTORY * 8)? {
        0 => return Err(ReadError::Native),
        address => file_offset(address)?,
    };
    let start = file_offset(u32_at(cli_header + 8)?)?;
    let end = start + u32_at(cli_header + 12)?;
    if end > file.len() { Err(ReadError::Truncated) } else { Ok(start..end) }
}
