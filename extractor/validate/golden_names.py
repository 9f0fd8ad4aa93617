"""Golden files outlive the extraction that they were written for, and people type into them."""

from extractor.law.groups import plain_spelling
from extractor.model import FigureKey, GoldenFigure, Section

# Besides the rates, the items that the first golden files could list.
_FIRST_ITEMS = {
    Section.DECISION: """amends amends_date bulletin_date bulletin_number case_number company date earlier_change
        freeze_from freeze_until kind seat tariff_number valid_from valid_until validity_months""",
    Section.GAS: "calorific_correction calorific_value",
    Section.GROUP: "annual_max annual_min capacity_max capacity_min e_invoice prepaid",
    Section.CREDIT: """average_wage complaint_late fault_report_refused meter_check_late meter_data_refused
        meter_document_withheld meter_expertise_blocked meter_lab_late meter_swap_notice other outage_info_refused
        outage_notice_large outage_notice_small pressure_change_notice repair_delayed safe_work_refused
        tariff_info_refused""",
    Section.QUALITY: """calorific_floor calorific_minimum calorific_multiplier dew_point_multiplier hydrogen_sulphide
        mercaptan_sulphur mercury multiplier total_sulphur""",
    Section.FEE: """extra_reading extra_reading_next extra_seal interrupt_and_resume meter_check meter_lab_check
        meter_replacement other prepaid_meter resume_supply seal shared_visit_discount""",
    Section.OVERRUN: "multiplier restriction_multiplier",
    Section.ILLEGAL_USE: """appliance_quantity cut_off flat_quantity flat_quantity_per_kw inspection_and_seal
        meter_replacement multiplier relegalisation seal tampering_multiplier""",
    Section.CONNECTION: "capacity_offset included_length lump_sum per_capacity per_metre",
}


def is_of_the_first_format(figure: FigureKey) -> bool:
    """A complete file denies a later item only if it lists some of it, since it may be older than the item."""
    return figure.section is Section.RATE or figure.item in _FIRST_ITEMS.get(figure.section, "").split()


def names_otherwise(entry: GoldenFigure, figure: FigureKey) -> bool:
    """`W3` is `W-3`. The first files number an added part `2` for `part2`, and give a fee without its groups."""
    is_for_all = not entry.group and figure.section is Section.FEE
    same_group = is_for_all or plain_spelling(entry.group) == plain_spelling(figure.group)
    same_qualifier = figure.qualifier in (entry.qualifier, f"part{entry.qualifier}")
    renamed = {"group": figure.group, "qualifier": figure.qualifier}
    return same_group and same_qualifier and entry.model_copy(update=renamed).describes(figure)
