"""Pages to read: up and down turn them. The first may begin with a headline in large type."""

from fluegas import loader
from fluegas.calc.emitter import const
from fluegas.ui.canvas import CENTRE, RIGHT
from fluegas.ui.fonts import HEADLINE
from fluegas.ui.widgets.results import Closable

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from fluegas.ui.canvas import Canvas

    Line = tuple[tuple[str, int, int], ...]  # each piece's text, x and alignment
    Page = list[Line]

LINES = const(5)
LINES_UNDER_HEADLINE = const(3)
_PAGES_AHEAD = const(2)


class Paged(Closable):
    """Pages are made as they are reached, and ahead of that while the reader reads."""

    more_hint = "▼ more"

    def set_pages(
        self, lay_out: "Callable[[], Iterator[Page]]", headline: str = "", alarming: bool = False
    ) -> None:
        self._lay_out = lay_out
        self._coming: "Iterator[Page] | None" = None
        self._pages: "list[Page]" = []
        self._is_whole = False
        self._headline, self._alarming = headline, alarming
        self.page = 0

    def prepare(self) -> None:
        """The first page waits for this, where the stack is shallow."""
        self._make_pages(1)

    def _make_pages(self, count: int) -> None:
        """A MemoryError ends the generator, so that the next call must start it again."""
        while len(self._pages) < count and not self._is_whole:
            coming, self._coming = self._coming, None
            if not coming:
                coming = self._lay_out()
                for _ in self._pages:
                    next(coming)
            page = next(coming, None)
            if page is None:
                self._is_whole = True
            else:
                self._pages.append(page)
                self._coming = coming

    def tick(self) -> None:
        if self is self.ui.screens[-1]:
            try:
                self._make_pages(min(len(self._pages) + 1, self.page + 1 + _PAGES_AHEAD))
            except MemoryError:  # the key that wants the page will say so
                loader.recover()

    def scroll(self, step: int) -> None:
        self._make_pages(self.page + step + 2)
        self.page = max(0, min(self.page + step, len(self._pages) - 1))

    def draw(self, canvas: "Canvas") -> None:
        y = 10
        if self._headline and not self.page:
            canvas.text(self._headline, 64, 11, CENTRE, 128, HEADLINE)
            if self._alarming:
                canvas.invert(0, 10, 128, 16)
            y = 28
        for line in self._pages[self.page]:
            for text, x, align in line:
                canvas.text(text, x, y, align)
            y += 9
        is_last = self._is_whole and self.page + 1 == len(self._pages)
        if not (is_last or self.back_hint):
            canvas.text("▼ more" if self.page else self.more_hint, 128, 56, RIGHT)
