// The value of any kind of control as text, for an address or for storage.

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const isCheckbox = (control: Control): control is HTMLInputElement => control.type === "checkbox";

export const textOf = (control: Control): string => (isCheckbox(control) ? `${control.checked}` : control.value);

/** The text may be from a mistyped link, so a menu ignores what it does not offer. */
export function setText(control: Control, text: string): void {
  if (isCheckbox(control)) control.checked = text === "true";
  else if (!(control instanceof HTMLSelectElement))
    control.value = control.maxLength < 0 ? text : text.slice(0, control.maxLength);
  else if ([...control.options].some(({ value }) => value === text)) control.value = text;
}
