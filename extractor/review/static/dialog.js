// The forms that add and relabel figures. The server draws them; this keeps their fields in step with the item.
const VARIOUS = "*";
const itemOf = (form) => form.querySelector("[name=item]"); // `elements.item` is a method

// Shows only the qualifiers and units that the chosen item takes.
function followItem(form, { keepUnit }) {
  const { fields, units } = itemOf(form).selectedOptions[0].dataset;
  for (const label of form.querySelectorAll("[data-optional]")) {
    const control = label.querySelector("select, input");
    const taken = fields === undefined ? !["", VARIOUS].includes(control.value) : fields.split(" ").includes(label.dataset.field);
    label.hidden = control.disabled = !taken;
  }
  if (units === undefined) return;
  const [suitable, unit] = [JSON.parse(units), form.elements.unit];
  if (!keepUnit && !suitable.includes(unit.value)) unit.value = suitable[0];
  for (const option of unit.options) option.hidden = !(option.selected || suitable.includes(option.value));
}

// What was filled in from the chosen figure must not cling to an added figure of another section.
function forgetNeighbour(form) {
  const section = (value) => value.split("/")[0];
  const [before, now] = [form.drawnWith.item, itemOf(form).value];
  if (form.id !== "add" || !before || section(before) === section(now)) return;
  for (const name of ["group", "band", "area", "gas_kind", "valid_from", "valid_to"]) {
    const control = form.elements[name];
    if (control?.value === form.drawnWith[name]) control.value = "";
  }
}

export function prepare(form) {
  if (!itemOf(form)) return;
  const controls = [...form.elements].filter((control) => control.name && control.type !== "checkbox");
  form.drawnWith = Object.fromEntries(controls.map((control) => [control.name, control.value]));
  followItem(form, { keepUnit: true });
  itemOf(form).addEventListener("change", () => {
    forgetNeighbour(form);
    followItem(form, { keepUnit: false });
  });
}

// Relabelling sends only what was changed, since each figure keeps the rest of its own.
export function fieldsOf(form) {
  const entries = [...new FormData(form)];
  return Object.fromEntries(form.id === "relabel" ? entries.filter(([name, value]) => value !== form.drawnWith[name]) : entries);
}
