"""What a step is doing, for whoever is watching: a terminal, or Prefect's logs."""

import logging

from ..schema.text import Text

LOGGER = logging.getLogger("landmrv")


def announce(doing: Text) -> None:
    LOGGER.info("%s", doing.en, extra={"doing": doing})


def warn(trouble: Text) -> None:
    """Something that the run has got past, but that its user should know of."""
    LOGGER.warning("%s", trouble.en, extra={"doing": trouble})
