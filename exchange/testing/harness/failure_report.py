"""What the report of a failed test shows of the venue."""

from collections import deque

from exchange.control.bodies import OrderStory
from exchange.testing.clients.wire import ClientError
from exchange.testing.harness.traffic import traffic_text
from exchange.testing.harness.venue import Venue
from exchange.testing.harness.watching import sessions_text
from exchange.testing.report_text import mistakes_text
from exchange.testing.story_text import story_text

MAX_STORIES_SHOWN = 20

# Each holds up to a hundred orders.
_MAX_PAGES_READ = 20


def sections(venue: Venue) -> dict[str, str]:
    """By title. What the venue can no longer tell must not hide the test's own failure."""
    found = {}
    for title, tell in (
        ("venue orders", _stories),
        ("venue traffic", lambda venue: traffic_text(venue.traffic())),
        ("venue mistakes", lambda venue: mistakes_text(venue.report())),
        ("venue sessions", lambda venue: sessions_text(venue).removeprefix("Sessions:\n")),
    ):
        try:
            found[title] = tell(venue)
        except ClientError as error:
            why = str(error).splitlines()[0].removesuffix(" Its log ends:")
            if (text := f"not known: {why}") not in found.values():
                found[title] = text
    return {title: text for title, text in found.items() if text}


def _stories(venue: Venue) -> str:
    latest: deque[OrderStory] = deque(maxlen=MAX_STORIES_SHOWN)
    searched_to = count = 0
    for _ in range(_MAX_PAGES_READ):
        page = venue._lookout.arrivals_after(searched_to)
        latest.extend(page.orders)
        searched_to, count = page.searched_to, count + len(page.orders)
        if searched_to == page.newest:
            break
    texts = [story_text(story) for story in latest] or ["No client's order reached the venue."]
    if count > len(latest):
        texts.insert(0, f"({count - len(latest):,} earlier orders are not shown)")
    if searched_to < page.newest:
        texts.append(f"(orders after order_id {searched_to} are not shown)")
    return "\n\n".join(texts)
