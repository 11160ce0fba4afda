"""Writing a file completely or not at all."""

import errno
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_ADVICE = {
    errno.ENOENT: "its folder does not exist; create it first",
    errno.EISDIR: "it is a folder; give a file name",
    errno.EACCES: "permission denied; choose another place",
    errno.EROFS: "the disk is read-only; choose another place",
    errno.ENOSPC: "the disk is full; free some space or choose another place",
    errno.EDQUOT: "the disk quota is used up; free some space or choose another place",
}


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield an empty temporary file that replaces `path` if the block succeeds.

    The temporary file has the folder and suffix of `path`. If the block fails it is removed, and
    `path` stays as it was. A symbolic link is written through. An `OSError` keeps its type and
    ``errno``, and is reworded to name `path`.
    """
    target = Path(os.path.realpath(os.path.expanduser(path)))
    temporary = target.parent / f".tvpkit-{uuid.uuid4().hex[:12]}{target.suffix}"
    try:
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
        temporary.touch(exist_ok=False)  # unlike tempfile's, its permissions follow the umask
        yield temporary
        with temporary.open("r+b") as file:
            os.fsync(file.fileno())
        temporary.replace(target)
    except OSError as error:
        about_another_file = error.filename is not None and str(error.filename) != str(temporary)
        if error.errno is None or about_another_file:
            raise
        reason = _ADVICE.get(error.errno) or os.strerror(error.errno).lower()
        reworded = type(error)(f"cannot write {os.fspath(path)}: {reason}")
        reworded.errno = error.errno
        raise reworded from error
    finally:
        with suppress(OSError):  # already renamed, or never made
            temporary.unlink()
