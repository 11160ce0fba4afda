// A page fault at a time, fresh memory can cost as much as the arithmetic that fills it.
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace tvpkit::bindings {

// Asks for all the pages of an array that is about to be filled. A kernel may ignore the hint.
// From 4 MB, NumPy has asked for huge pages already.
inline void expect_writes([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t kMegabyte = std::size_t{1} << 20U;
  if (bytes < kMegabyte / 4 || bytes >= 4 * kMegabyte) return;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t skipped = page - reinterpret_cast<std::uintptr_t>(data) % page;
  char* first = static_cast<char*>(data) + skipped;
  const std::size_t whole_pages = (bytes - skipped) / page * page;
  if (bytes > 2 * kMegabyte) madvise(first, whole_pages, MADV_HUGEPAGE);
  madvise(first, whole_pages, MADV_POPULATE_WRITE);
#endif
}

}  // namespace tvpkit::bindings
