import { type ComponentProps, type ReactNode, useId } from "react";

type Labelled = { label: string; hint?: string };
export type Option = { value: string; label: string };

export const CONTROL =
  "min-h-9 w-full rounded-md border border-edge bg-surface px-2.5 py-1.5 text-base aria-invalid:border-bad sm:text-sm";

function Wrap({ label, hint, children }: Labelled & { children: (props: object) => ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="min-w-0 space-y-1.5">
      <label htmlFor={id} className="block font-medium">
        {label}
      </label>
      {children({ id, className: CONTROL, "aria-describedby": hint && `${id}-hint` })}
      {hint && (
        <p id={`${id}-hint`} className="text-muted text-xs">
          {hint}
        </p>
      )}
    </div>
  );
}

export function Field({ label, hint, ...input }: Labelled & ComponentProps<"input">): ReactNode {
  return <Wrap {...{ label, hint }}>{(props) => <input {...props} {...input} />}</Wrap>;
}

export function TextField({ label, hint, ...area }: Labelled & ComponentProps<"textarea">): ReactNode {
  return <Wrap {...{ label, hint }}>{(props) => <textarea rows={3} {...props} {...area} />}</Wrap>;
}

export function SelectField({
  label,
  hint,
  options,
  ...select
}: Labelled & ComponentProps<"select"> & { options: Option[] }): ReactNode {
  return (
    <Wrap {...{ label, hint }}>
      {(props) => (
        <select {...props} {...select}>
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Wrap>
  );
}
