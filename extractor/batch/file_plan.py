"""The way of one file: which task comes next, given the answers so far."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from extractor.batch import tasks
from extractor.batch.versions import reader_version
from extractor.errors import InputError, TaryfaError
from extractor.read.opening import Member
from extractor.read.options import ReadOptions

if TYPE_CHECKING:
    from extractor.batch.cache import PageCache

_FIRST_PAGES = 3  # enough to tell what a document is about

Outcome = tasks.Parsed | list[tasks.PackedPage] | TaryfaError


class FilePlan:
    """Ends with the file's decisions, or with its pages where `only` names some (or is empty, for all)."""

    def __init__(
        self,
        origin: tasks.Origin,
        options: ReadOptions,
        fingerprint: Callable[[tasks.Origin], str],
        cache: Callable[[], "PageCache | None"],
        only: tuple[int, ...] | None = None,
    ) -> None:
        self.origin = origin
        self.outcome: Outcome | None = None
        self.ocr = ""  # the engines' fingerprint, once a page has needed them
        self.lasting = True  # no page failed in a way that another try might mend
        self.ready: deque[tasks.Task] = deque([tasks.Skim(origin, options, only)])
        self._options = options
        self._fingerprint = fingerprint
        self._cache = cache
        self._only = only
        self._state = self._file_state()
        self._members: tuple[Member, ...] = ()
        self._pages: dict[int, tasks.PackedPage | None] = {}
        self._unread = 0
        self._to_screen = self._screening = self._parsing = False

    @property
    def share_done(self) -> float:
        return 1 - self._unread / len(self._pages) if self._pages else 0

    def accept(self, answer: tasks.Answer) -> None:
        if self._file_state() != self._state:
            answer = InputError(f"{self.origin.label}: changed while it was read. Run this again.")
        match answer:
            case TaryfaError() | tasks.Parsed():
                self.outcome = answer
                self.lasting &= isinstance(answer, tasks.Parsed) and answer.lasting
                self.ready.clear()
            case tasks.Skimmed():
                self._plan(answer)
            case tasks.Recognised():
                if answer.lasting and (cache := self._cache()):
                    cache.put(self._key(answer.number), answer.page)
                self.lasting &= answer.lasting
                self._pages[answer.number] = answer.page
                self._unread -= 1
            case tasks.Screened():
                self._screening = False
                if answer.off_topic:
                    self._parse(self._first_pages())
        if self.outcome is None and not self._parsing:
            self._go_on()

    def _plan(self, skimmed: tasks.Skimmed) -> None:
        self._members, self._pages, self.lasting = skimmed
        scanned = [number for number, page in self._pages.items() if page is None]
        if scanned:
            self.ocr = self._fingerprint(self.origin)
        # Whatever the cache holds, so that it cannot change the result.
        is_one_document = len(self._members) == 1
        self._to_screen = self._only is None and is_one_document and sum(n > _FIRST_PAGES for n in scanned) > 1
        for number in scanned:
            cache = self._cache()
            self._pages[number] = cache.get(self._key(number)) if cache else None
            if self._pages[number] is None:
                self._unread += 1
                self.ready.append(tasks.Recognise(self.origin, self._options, number, self._member_with(number)))

    def _go_on(self) -> None:
        if self._to_screen and len(first := self._first_pages()) == _FIRST_PAGES:
            self._to_screen, self._screening = False, True
            self.ready.appendleft(tasks.Screen(self.origin, self._options, first))
        if not self._unread and not self._screening:
            pages = tuple(filter(None, self._pages.values()))
            if self._only is None:
                self._parse(pages)
            else:
                self.outcome = list(pages)

    def _parse(self, pages: tuple[tasks.PackedPage, ...]) -> None:
        self._parsing = True
        self.ready = deque([tasks.Parse(self.origin, self._options, pages, self._members)])

    def _first_pages(self) -> tuple[tasks.PackedPage, ...]:
        return tuple(filter(None, (self._pages[number] for number in range(1, _FIRST_PAGES + 1))))

    def _key(self, number: int) -> str:
        member = self._member_with(number)
        return f"{self.origin.sha256} {member.route} {member.pages_before} {number} {reader_version()} {self.ocr}"

    def _member_with(self, number: int) -> Member:
        return next(member for member in self._members if number in member.numbers)

    def _file_state(self) -> tuple[int, int] | None:
        with suppress(OSError):
            state = self.origin.path.stat()
            return state.st_size, state.st_mtime_ns
        return None
