"""The latest orders that are not the simulator's own."""

from exchange.hub.history import History, Story

MAX_ORDERS_LISTED = 100


class LatestOrders:
    """A live market may have put 100,000 in between, so each search goes on from the last."""

    def __init__(self) -> None:
        self._order_ids: list[int] = []
        self._searched_to = 0

    def of(self, history: History) -> list[Story]:
        """Oldest first."""
        stories = history.stories
        if not all(each in stories for each in self._order_ids):
            self.forget()
        newer: list[int] = []
        for order_id in reversed(stories):
            if order_id <= self._searched_to or len(newer) == MAX_ORDERS_LISTED:
                break
            if not stories[order_id].latest.terms.origin.is_simulated:
                newer.append(order_id)
        self._searched_to = next(reversed(stories), 0)
        self._order_ids = [*self._order_ids, *reversed(newer)][-MAX_ORDERS_LISTED:]
        return [stories[each] for each in self._order_ids]

    def forget(self) -> None:
        self._order_ids, self._searched_to = [], 0
