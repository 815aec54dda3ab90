"""From the tally of pixel histories to land-cover rows, change matrices and eligible areas."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from ..carbon.maps.eligibility import VERDICT_ORDER, judge, judged_on, map_pair
from ..carbon.maps.loss import COVER_ORDER, NATURAL, NO_INFORMATION, NO_STRATUM, Seen, cover_rows, hectares
from ..carbon.maps.timeline import closing_maps
from ..inputs.maps.geodesy import crs_name
from ..inputs.maps.polygon_cover import OVERLAP, PolygonCover
from ..inputs.maps.rasters import Raster
from ..schema.findings import Finding
from ..schema.map_results import ChangeMatrix, CoverRow, Eligibility, MapInput, Transition, Zone
from ..schema.vocabulary import ZONES
from . import maps_problems as problems
from .maps_survey import Survey

# Below these shares, an overlap is a sliver, and natural cover outside the strata is a ragged edge.
_OVERLAP_SHARE, _UNSTRATIFIED_SHARE = 0.001, 0.01


@dataclass(frozen=True)
class InZone:
    codes: np.ndarray
    seen: Seen
    areas_m2: np.ndarray


@dataclass(frozen=True)
class Census:
    """Every distinct history of a pixel, with its area."""

    survey: Survey
    sequences: np.ndarray
    areas_m2: np.ndarray

    @cached_property
    def zones(self) -> dict[Zone, InZone]:
        inside: dict[Zone, np.ndarray] = {
            zone: self.survey.land.in_zone(zone, self.sequences[0]) for zone in self.survey.zones
        }
        return {
            zone: InZone(self.sequences[1:, kept], self.survey.seen(zone, self.sequences[:, kept]), self.areas_m2[kept])
            for zone, kept in inside.items()
        }

    def needed_by(self, index: int) -> np.ndarray:
        """The histories in zones that need a map."""
        return self.survey.needs(index, self.sequences[0])

    def class_problems(self) -> Iterator[Finding]:
        for index, (source, key) in enumerate(zip(self.survey.sources, self.survey.keys, strict=True)):
            codes, areas_m2 = self.sequences[index + 1, self.needed_by(index)], self.areas_m2[self.needed_by(index)]
            for code in np.unique(codes).tolist():
                if key.meaning(name := source.label(code)) is None:
                    values = {"name": name, "area_ha": hectares(areas_m2[codes == code])}
                    yield problems.UNKNOWN_CLASS.finding(values, file=source.file)
            overlap_m2 = areas_m2[codes == OVERLAP].sum() if isinstance(source, PolygonCover) else 0
            if overlap_m2 > _OVERLAP_SHARE * areas_m2.sum():
                yield problems.CLASSES_OVERLAP.finding({"area_ha": hectares(overlap_m2)}, file=source.file)

    def natural_in_no_stratum_ha(self, zone: Zone) -> float:
        """Nothing, if it is no more than a ragged edge."""
        if zone not in self.zones or not self.survey.land.conserved:
            return 0.0
        here, start = self.zones[zone], self.survey.when.start
        natural = here.seen.cover[start] == NATURAL
        astray_m2 = here.areas_m2[natural & (here.seen.stratum[start] == NO_STRATUM)].sum()
        return hectares(astray_m2) if astray_m2 > _UNSTRATIFIED_SHARE * here.areas_m2[natural].sum() else 0.0

    def land_cover(self) -> list[CoverRow]:
        """By date, so that a later map only adds rows at the end."""
        land, when = self.survey.land, self.survey.when
        files = [source.file for source in self.survey.sources]
        rows: list[CoverRow] = []
        for name in land.conserved:
            index = land.names.index(name)
            joined = judged_on(land.strata[index], land.settings)
            own = replace(when, closings=closing_maps(when.dates, land.settings, joined))
            for zone, here in self.zones.items():
                rows += cover_rows(here.seen, here.areas_m2, zone, (index, name), own, files)
        rows.sort(key=lambda row: (row.date, row.zone, row.stratum))
        return [row.model_copy(update={"row": number}) for number, row in enumerate(rows, 2)]

    def cover_problems(self, rows: list[CoverRow]) -> Iterator[Finding]:
        when = self.survey.when
        openings = {("project", when.dates[when.start]), ("reference", when.dates[when.history])}
        for row in rows:
            values = {"stratum": row.stratum, "zone": ZONES[row.zone], "date": row.date}
            if row.natural_ha < 0:
                yield problems.MORE_LOST_THAN_STOOD.finding(values, file=row.maps[-1])
            elif row.natural_ha == 0 and (row.zone, row.date) in openings:
                yield problems.NO_NATURAL_COVER.finding(
                    values, file=self.survey.sources[when.dates.index(row.date)].file
                )
        for zone in self.zones:
            by_polygons_alone = zone != "project" and not self.survey.keys[when.start].strata
            if by_polygons_alone and (area_ha := self.natural_in_no_stratum_ha(zone)):
                yield problems.STRATA_UNDEFINED.in_settings("maps.strata", area_ha=area_ha, zone=ZONES[zone])

    def changes(self) -> Iterator[ChangeMatrix]:
        when = self.survey.when
        for after in range(1, len(when.dates)):
            for zone in self.survey.zones_of(after - 1):
                if after in when.needed(zone):
                    yield from self._matrices(zone, after - 1, after)

    def _matrices(self, zone: Zone, before: int, after: int) -> Iterator[ChangeMatrix]:
        survey, here = self.survey, self.zones[zone]
        columns = {
            "stratum": here.seen.stratum[before],
            "from_cover": here.seen.cover[before],
            "to_cover": here.seen.cover[after],
            "from": here.codes[before],
            "to": here.codes[after],
        }
        cells = pl.DataFrame({**columns, "m2": here.areas_m2}).group_by(*columns).sum().sort(*columns)
        for stratum in sorted(cells["stratum"].unique(), key=lambda index: (index == NO_STRATUM, index)):
            transitions = [
                Transition(
                    from_class=survey.sources[before].label(cell["from"]),
                    to_class=survey.sources[after].label(cell["to"]),
                    from_cover=COVER_ORDER[cell["from_cover"]],
                    to_cover=COVER_ORDER[cell["to_cover"]],
                    area_ha=hectares(cell["m2"]),
                )
                for cell in cells.filter(stratum=stratum).iter_rows(named=True)
            ]
            yield ChangeMatrix(
                zone=zone,
                stratum=survey.land.name_of(stratum),
                from_date=survey.when.dates[before],
                to_date=survey.when.dates[after],
                transitions=transitions,
            )

    def eligibility(self) -> Iterator[Eligibility]:
        land, when, here = self.survey.land, self.survey.when, self.zones["project"]
        judged = judge(here.seen, land.strata, land.settings, when)
        pairs = {index: map_pair(row, land.settings, when) for index, row in enumerate(land.strata)}
        for index, pair in {**pairs, NO_STRATUM: (when.eligibility, when.start)}.items():
            if pair and (own := judged.stratum == index).any():
                yield Eligibility(
                    stratum=land.name_of(index),
                    earlier_date=when.dates[pair[0]],
                    start_date=when.dates[pair[1]],
                    areas_ha={
                        VERDICT_ORDER[verdict]: hectares(here.areas_m2[own & (judged.verdict == verdict)])
                        for verdict in np.unique(judged.verdict[own]).tolist()
                    },
                )

    def inputs(self) -> Iterator[MapInput]:
        survey = self.survey
        for index, (entry, source) in enumerate(zip(survey.entries, survey.sources, strict=True)):
            meanings, places = survey.meanings(index, self.sequences[index + 1])
            clear = np.array([each.cover != "no_information" for each in meanings])[places]
            unseen: dict[Zone, np.ndarray] = {
                zone: self.zones[zone].seen.cover[index] == NO_INFORMATION for zone in survey.zones_of(index)
            }
            pixel_m = round(max(source.grid.sides_m(*source.centre)), 1) if isinstance(source, Raster) else None
            yield MapInput(
                **entry.model_dump(exclude={"file", "layer", "field", "legend", "resolution_m"}),
                file=source.file,
                crs=crs_name(source.crs),
                alignment=source.alignment(survey.grid),
                covered_ha=hectares(self.areas_m2[clear & self.needed_by(index)]),
                no_information_ha={zone: hectares(self.zones[zone].areas_m2[each]) for zone, each in unseen.items()},
                resolution_m=entry.resolution_m or pixel_m,
            )
