#include "build/SharedObject.h"

#include "../../runtime/yacc-fill-protocol.h"
#include "build/Paths.h"
#include "support/Files.h"

#include <cstring>
#include <link.h>

namespace yf::build {
namespace {

/// All zeros, if the file ends too soon.
template <class Record> Record recordAt(const std::string &bytes, size_t offset) {
  Record record{};
  if (offset < bytes.size() && sizeof record <= bytes.size() - offset)
    std::memcpy(&record, &bytes[offset], sizeof record);
  return record;
}

/// A program is of the same type of file, but names its loader.
bool isSharedObject(const std::string &start) {
  const auto header = recordAt<ElfW(Ehdr)>(start, 0);
  for (size_t i = 0; i < header.e_phnum; ++i)
    if (recordAt<ElfW(Phdr)>(start, header.e_phoff + i * sizeof(ElfW(Phdr))).p_type == PT_INTERP)
      return false;
  return header.e_type == ET_DYN && header.e_shentsize == sizeof(ElfW(Shdr));
}

} // namespace

void weakenUndefinedSymbols(const std::string &path) {
  if (!isElfFile(path) || !isSharedObject(fileStart(path, 4096)))
    return;
  std::string bytes = readGenerated(path);
  if (!contains(bytes, YF_CHANNEL_VARIABLE))
    return;
  const auto header = recordAt<ElfW(Ehdr)>(bytes, 0);
  for (size_t i = 0; i < header.e_shnum; ++i) {
    const auto section = recordAt<ElfW(Shdr)>(bytes, header.e_shoff + i * sizeof(ElfW(Shdr)));
    const size_t end = std::min<size_t>(section.sh_offset + section.sh_size, bytes.size());
    for (size_t at = section.sh_offset; section.sh_type == SHT_DYNSYM && at < end;
         at += sizeof(ElfW(Sym)))
      if (const auto symbol = recordAt<ElfW(Sym)>(bytes, at);
          symbol.st_name != 0 && symbol.st_shndx == SHN_UNDEF)
        bytes[at + offsetof(ElfW(Sym), st_info)] =
            char(ELF64_ST_INFO(STB_WEAK, ELF64_ST_TYPE(symbol.st_info)));
  }
  writeFile(path, bytes);
}

} // namespace yf::build
