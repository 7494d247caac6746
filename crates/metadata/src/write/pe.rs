//! The PE file around the metadata (ECMA-335 II.25).
//!
//! `.text` holds the import address table, the CLI header, code and field data, resources, metadata, and the import
//! and jump stub by which Windows starts the runtime. `.reloc` holds the one relocation of that stub.

use super::MetadataBuilder;
use super::blob::{align, write_u16s, write_u32s};
use crate::{MethodDefRow, Token};

const FILE_ALIGNMENT: usize = 0x200;
const SECTION_ALIGNMENT: u32 = 0x2000;
const IMAGE_BASE: u32 = 0x40_0000;
const TEXT_ADDRESS: u32 = 0x2000;
const CLI_HEADER_ADDRESS: u32 = TEXT_ADDRESS + 8;
const CLI_HEADER_SIZE: u32 = 72;
const RELOCATIONS_SIZE: u32 = 12;
pub(super) const CODE_ADDRESS: u32 = CLI_HEADER_ADDRESS + CLI_HEADER_SIZE;

/// What kind of file to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageKind {
    Library,
    /// A program, with its entry point.
    Console(MethodDefRow),
    /// A program that opens no console on Windows, with its entry point.
    Windowed(MethodDefRow),
}

/// The addresses that the headers record.
struct Layout {
    imports: u32,
    stub: u32,
    text_size: u32,
    relocations: u32,
}

impl MetadataBuilder {
    /// The bytes of the `.dll` or `.exe` file. They depend only on what was added.
    pub fn into_image(mut self, kind: ImageKind) -> Vec<u8> {
        let address = |file: &Vec<u8>| (file.len() - FILE_ALIGNMENT) as u32 + TEXT_ADDRESS;
        let mut file = Vec::with_capacity(4 * FILE_ALIGNMENT + self.size_bound());
        file.resize(FILE_ALIGNMENT + (CODE_ADDRESS - TEXT_ADDRESS) as usize, 0);
        file.extend_from_slice(&self.code);
        align(&mut file, 8);
        let resources = if self.resources.is_empty() { 0 } else { address(&file) };
        file.extend_from_slice(&self.resources);
        align(&mut file, 4);
        let metadata = address(&file);
        let id = self.write_metadata(&mut file, &[]);

        let imports = address(&file);
        let (lookup_table, function_name, library_name) = (imports + 40, imports + 48, imports + 62);
        write_u32s(&mut file, &[lookup_table, 0, 0, library_name, TEXT_ADDRESS, 0, 0, 0, 0, 0, function_name, 0]);
        file.extend_from_slice(if kind == ImageKind::Library { b"\0\0_CorDllMain\0" } else { b"\0\0_CorExeMain\0" });
        file.extend_from_slice(b"mscoree.dll\0\0\0\0\0");
        let stub = address(&file);
        file.extend_from_slice(&[0xFF, 0x25]);
        write_u32s(&mut file, &[IMAGE_BASE + TEXT_ADDRESS]);
        let text_end = address(&file);
        align(&mut file, FILE_ALIGNMENT);

        let relocated = stub + 2;
        write_u32s(&mut file, &[relocated & !0xFFF, RELOCATIONS_SIZE, 0x3000 | relocated & 0xFFF]);
        align(&mut file, FILE_ALIGNMENT);

        let relocations = text_end.next_multiple_of(SECTION_ALIGNMENT);
        let layout = Layout { imports, stub, text_size: text_end - TEXT_ADDRESS, relocations };
        // A stamp with the high bit set is known to be a hash, not a time.
        let stamp = u32::from_le_bytes([id[0], id[1], id[2], id[3] | 0x80]);
        let mut front = headers(kind, stamp, &layout);
        let entry_point = match kind {
            ImageKind::Library => 0,
            ImageKind::Console(main) | ImageKind::Windowed(main) => Token::from(main).to_u32(),
        };
        let (runtime_version, il_only) = (0x5_0002, 1);
        write_u32s(&mut front, &[function_name, 0, CLI_HEADER_SIZE, runtime_version, metadata, imports - metadata]);
        write_u32s(&mut front, &[il_only, entry_point, resources, self.resources.len() as u32]);
        file[..front.len()].copy_from_slice(&front);
        file
    }

    /// No less than the size of what was added.
    fn size_bound(&self) -> usize {
        let parts = [&self.code, &self.resources, &self.strings.bytes, &self.blobs.bytes, &self.user_strings];
        parts.iter().map(|part| part.len()).chain(self.tables.iter().map(|cells| cells.len() * 4)).sum()
    }
}

fn headers(kind: ImageKind, stamp: u32, layout: &Layout) -> Vec<u8> {
    let file_alignment = FILE_ALIGNMENT as u32;
    let text_file_size = layout.text_size.next_multiple_of(file_alignment);
    let mut out = Vec::with_capacity(2 * FILE_ALIGNMENT);
    write_u16s(&mut out, &[0x5A4D, 0x90, 3, 0, 4, 0, 0xFFFF, 0, 0xB8, 0, 0, 0, 0x40]);
    out.resize(0x3C, 0);
    write_u32s(&mut out, &[0x80]);
    out.extend_from_slice(b"\x0E\x1F\xBA\x0E\0\xB4\x09\xCD\x21\xB8\x01\x4C\xCD\x21");
    out.extend_from_slice(b"This program cannot be run in DOS mode.\r\r\n$");
    out.resize(0x80, 0);

    // The COFF header: any CPU, two sections, executable, large addresses.
    out.extend_from_slice(b"PE\0\0");
    write_u16s(&mut out, &[0x14C, 2]);
    write_u32s(&mut out, &[stamp, 0, 0]);
    write_u16s(&mut out, &[0xE0, if kind == ImageKind::Library { 0x2022 } else { 0x22 }]);

    // The optional header.
    write_u16s(&mut out, &[0x10B, 0x30]);
    write_u32s(&mut out, &[text_file_size, file_alignment, 0, layout.stub, TEXT_ADDRESS, layout.relocations]);
    write_u32s(&mut out, &[IMAGE_BASE, SECTION_ALIGNMENT, file_alignment, 4, 0, 4, 0]);
    write_u32s(&mut out, &[layout.relocations + SECTION_ALIGNMENT, file_alignment, 0]);
    write_u16s(&mut out, &[if matches!(kind, ImageKind::Windowed(_)) { 2 } else { 3 }, 0x8540]);
    write_u32s(&mut out, &[0x10_0000, 0x1000, 0x10_0000, 0x1000, 0, 16]);
    let mut directories = [[0; 2]; 16];
    directories[1] = [layout.imports, layout.stub - 3 - layout.imports];
    directories[5] = [layout.relocations, RELOCATIONS_SIZE];
    directories[12] = [TEXT_ADDRESS, 8];
    directories[14] = [CLI_HEADER_ADDRESS, CLI_HEADER_SIZE];
    write_u32s(&mut out, directories.as_flattened());

    out.extend_from_slice(b".text\0\0\0");
    write_u32s(&mut out, &[layout.text_size, TEXT_ADDRESS, text_file_size, file_alignment, 0, 0, 0, 0x6000_0020]);
    out.extend_from_slice(b".reloc\0\0");
    let relocations_offset = file_alignment + text_file_size;
    write_u32s(&mut out, &[RELOCATIONS_SIZE, layout.relocations, file_alignment, relocations_offset]);
    write_u32s(&mut out, &[0, 0, 0, 0x4200_0040]);
    out.resize(FILE_ALIGNMENT, 0);
    out
}
