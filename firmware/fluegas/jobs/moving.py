"""Files a record under another site. It keeps the limits that it was judged by, and says so."""

from fluegas.store import due, record_text, records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.instrument import Instrument


def move(instrument: "Instrument", number: int, site: str) -> None:
    """`site` is a line of the site list, or "" for none."""
    record = records.read(number)
    if record["site"] == site:
        raise ValueError("record %d is filed there already" % number)
    today = due.today(instrument)
    sentence = "Moved here from %s%s%s." % (
        record_text.site_label(record["site"]) or "no site",
        " on " + today if today else "",
        "; the limits are those it was judged by" if record["checks"] else "",
    )
    record["site"] = site
    record["rows"].insert(0, (sentence, "", "", 0))
    records.replace(record)
