//! A tar file, plain or gzipped, whose members can be read in any order as those of a zip can.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::os::unix::fs::FileExt;

use flate2::bufread::GzDecoder;
use tar::EntryType;

use super::entry::{Content, LINK, MAX_ENTRIES, SPECIAL, decoded, too_many_entries};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const TAR_MAGIC: (u64, [u8; 5]) = (257, *b"ustar");

pub struct Tarball {
    /// Not compressed.
    file: File,
    /// The start and the size of each ordinary file.
    members: Vec<(u64, u64)>,
}

fn has_at<const N: usize>(file: &File, (offset, magic): (u64, [u8; N])) -> bool {
    let mut found = [0; N];
    file.read_exact_at(&mut found, offset).is_ok() && found == magic
}

/// By its content, since browsers unpack a `.tar.gz` and keep its name.
pub fn is_tarball(file: &File) -> bool {
    has_at(file, (0, GZIP_MAGIC)) || has_at(file, TAR_MAGIC) && !has_at(file, (0, *b"PK\x03\x04"))
}

fn damaged(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => error.to_string(),
        _ => "it is no tar file, or a damaged one".into(),
    }
}

impl Tarball {
    /// Also gives the name of each member. What is decompressed is taken from `room`, in bytes.
    pub fn open(file: File, room: &mut u64) -> Result<(Self, BTreeMap<String, Content>), String> {
        let mut file = match has_at(&file, (0, GZIP_MAGIC)) {
            true => decompressed(file, room)?,
            false => file,
        };
        let length = file.metadata().map_err(damaged)?.len();
        file.rewind().map_err(damaged)?;
        let (mut members, mut contents) = (Vec::new(), BTreeMap::new());
        let mut archive = tar::Archive::new(&file);
        for (count, member) in archive.entries_with_seek().map_err(damaged)?.enumerate() {
            if count == MAX_ENTRIES {
                return Err(too_many_entries());
            }
            let member = member.map_err(damaged)?;
            let content = match member.header().entry_type() {
                EntryType::Regular | EntryType::Continuous => {
                    let (start, size) = (member.raw_file_position(), member.size());
                    if start.saturating_add(size) > length {
                        return Err(damaged(io::ErrorKind::UnexpectedEof.into()));
                    }
                    members.push((start, size));
                    Content::InArchive(members.len() - 1)
                }
                EntryType::Directory => Content::Folder,
                EntryType::Symlink => Content::Refused(LINK),
                // A second name for an earlier member.
                EntryType::Link => (member.link_name_bytes())
                    .and_then(|target| contents.get(&decoded(&target)).cloned())
                    .unwrap_or(Content::Refused("it is a link out of its archive")),
                EntryType::GNUSparse => Content::Unreadable("it is stored as a sparse file".into()),
                EntryType::XGlobalHeader => continue,
                _ => Content::Refused(SPECIAL),
            };
            // A member that was appended replaces an earlier one of its name.
            contents.insert(decoded(&member.path_bytes()), content);
        }
        Ok((Self { file, members }, contents))
    }

    pub fn member(&mut self, index: usize) -> io::Result<impl Read> {
        let (start, size) = self.members[index];
        self.file.seek(SeekFrom::Start(start))?;
        Ok((&self.file).take(size))
    }
}

fn decompressed(mut packed: File, room: &mut u64) -> Result<File, String> {
    let mut file = tempfile::tempfile().map_err(|error| error.to_string())?;
    packed.rewind().map_err(damaged)?;
    let mut content = GzDecoder::new(BufReader::new(packed)).take(*room + 1);
    let size = io::copy(&mut content, &mut file).map_err(damaged)?;
    *room = (room.checked_sub(size)).ok_or("it is too large when decompressed")?;
    Ok(file)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::{Compression, write::GzEncoder};

    use super::Tarball;
    use crate::course::class::intake::download::spooled;

    #[test]
    fn decompressing_uses_up_the_room() {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(&[0; 2048]).unwrap();
        let (empty, mut room) = (encoder.finish().unwrap(), 3000);
        let mut open = || Tarball::open(spooled(&empty).unwrap(), &mut room).err();
        assert_eq!(open(), None);
        assert_eq!(open().unwrap(), "it is too large when decompressed");
    }
}
