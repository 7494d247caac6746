//! Sorts the tables and serializes the metadata root (ECMA-335 II.24).

use super::MetadataBuilder;
use super::blob::{align, write_u16s, write_u32s};
use crate::schema::{COLUMNS, Coded, Sizes};
use crate::{Table, Token};

/// The tables that must be sorted, each with its key column, in an order that lets later ones follow renumbered rows.
const SORTED: [(Table, usize); 14] = [
    (Table::GenericParam, 2),
    (Table::GenericParamConstraint, 0),
    (Table::CustomAttribute, 0),
    (Table::InterfaceImpl, 0),
    (Table::Constant, 1),
    (Table::FieldMarshal, 0),
    (Table::DeclSecurity, 1),
    (Table::ClassLayout, 2),
    (Table::FieldLayout, 1),
    (Table::MethodSemantics, 2),
    (Table::MethodImpl, 0),
    (Table::ImplMap, 1),
    (Table::FieldRva, 1),
    (Table::NestedClass, 0),
];

impl MetadataBuilder {
    /// The metadata alone, with further streams after the standard ones.
    pub fn into_metadata(mut self, extra_streams: &[(&str, &[u8])]) -> Vec<u8> {
        let mut out = Vec::new();
        self.write_metadata(&mut out, extra_streams);
        out
    }

    /// Appends the metadata root and returns the module's id, which is a hash of its contents.
    pub(super) fn write_metadata(&mut self, out: &mut Vec<u8>, extra_streams: &[(&str, &[u8])]) -> [u8; 16] {
        self.sort_tables();
        let tables = self.table_stream();
        let (strings, user_strings, blobs) = (&self.strings.bytes, &self.user_strings, &self.blobs.bytes);
        let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
        for part in [&tables, strings, user_strings, blobs, &self.code, &self.resources] {
            hasher.update(part);
        }
        let mut id = hasher.digest128().to_le_bytes();
        // The version and variant bits of a random GUID.
        (id[7], id[8]) = (id[7] & 0x0F | 0x40, id[8] & 0x3F | 0x80);

        let mut streams: Vec<(&str, &[u8])> =
            vec![("#~", &tables), ("#Strings", strings), ("#US", user_strings), ("#GUID", &id), ("#Blob", blobs)];
        streams.extend_from_slice(extra_streams);
        out.extend_from_slice(b"BSJB\x01\0\x01\0\0\0\0\0\x0C\0\0\0v4.0.30319\0\0");
        write_u16s(out, &[0, streams.len() as u16]);
        let mut offset = 32 + streams.iter().map(|(name, _)| 8 + (name.len() + 1).next_multiple_of(4)).sum::<usize>();
        for (name, contents) in &streams {
            let size = contents.len().next_multiple_of(4);
            write_u32s(out, &[offset as u32, size as u32]);
            out.extend_from_slice(name.as_bytes());
            out.push(0);
            align(out, 4);
            offset += size;
        }
        for (_, contents) in &streams {
            out.extend_from_slice(contents);
            align(out, 4);
        }
        id
    }

    fn sort_tables(&mut self) {
        for (table, key) in SORTED {
            let width = COLUMNS[table as usize].len();
            let cells = &mut self.tables[table as usize];
            let mut order: Vec<(u32, usize)> = cells.chunks_exact(width).map(|row| row[key]).zip(0..).collect();
            if order.is_sorted() {
                continue;
            }
            order.sort_unstable();
            *cells = order.iter().flat_map(|&(_, old)| &cells[old * width..][..width]).copied().collect();
            if matches!(table, Table::GenericParam | Table::GenericParamConstraint) {
                let mut new_rows = vec![0; order.len()];
                for (&(_, old), new) in order.iter().zip(1..) {
                    new_rows[old] = new;
                }
                self.renumber(table, &new_rows);
            }
        }
    }

    /// Updates the columns that point into a table whose rows have moved.
    fn renumber(&mut self, table: Table, new_rows: &[u32]) {
        if table == Table::GenericParam {
            for constraint in self.tables[Table::GenericParamConstraint as usize].chunks_exact_mut(2) {
                constraint[0] = new_rows[constraint[0] as usize - 1];
            }
        }
        for attribute in self.tables[Table::CustomAttribute as usize].chunks_exact_mut(3) {
            if let Some(owner) = Coded::HasCustomAttribute.decode(attribute[0]).filter(|owner| owner.table == table) {
                attribute[0] = Coded::HasCustomAttribute.encode(Token { table, row: new_rows[owner.row as usize - 1] });
            }
        }
    }

    fn table_stream(&self) -> Vec<u8> {
        let is_wide = |bytes: &[u8]| u8::from(bytes.len().next_multiple_of(4) > 0xFFFF);
        let sizes = Sizes {
            rows: std::array::from_fn(|table| (self.tables[table].len() / COLUMNS[table].len()) as u32),
            wide_heaps: is_wide(&self.strings.bytes) | is_wide(&self.blobs.bytes) << 2,
        };
        let present: u64 = sizes.rows.iter().zip(0..).map(|(&rows, table)| u64::from(rows > 0) << table).sum();
        let sorted: u64 = SORTED.iter().map(|&(table, _)| 1 << table as u32).sum();
        let mut out = Vec::with_capacity(256 + self.tables.iter().map(|cells| cells.len() * 4).sum::<usize>());
        out.extend_from_slice(&[0, 0, 0, 0, 2, 0, sizes.wide_heaps, 1]);
        out.extend([present, sorted].iter().flat_map(|mask| mask.to_le_bytes()));
        out.extend(sizes.rows.iter().filter(|&&rows| rows > 0).flat_map(|rows| rows.to_le_bytes()));
        for (cells, columns) in self.tables.iter().zip(COLUMNS) {
            let widths: Vec<u8> = columns.iter().map(|&column| sizes.width(column)).collect();
            // Writing every cell whole, over the high half of a narrow one before it, takes no branch.
            let mut end = out.len();
            out.resize(end + cells.len() * 4, 0);
            for row in cells.chunks_exact(widths.len()) {
                for (cell, &width) in row.iter().zip(&widths) {
                    out[end..end + 4].copy_from_slice(&cell.to_le_bytes());
                    end += usize::from(width);
                }
            }
            out.truncate(end);
        }
        out.push(0);
        out
    }
}
