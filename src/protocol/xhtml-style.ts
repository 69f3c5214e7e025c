/** Gives the value to use, or nothing for one that is not safe. */
type Check = (value: string) => string | undefined;

const matching =
  (pattern: RegExp): Check =>
  (value) =>
    pattern.test(value) ? value : undefined;

const keyword = matching(/^[a-z\d -]+$/i);
const color = matching(/^(#[\da-f]{3,8}|[a-z]+|(rgb|hsl)a?\([\d\s.,%/]+\))$/i);
const length = matching(/^(\d{1,4}|\d{0,4}\.\d{1,4})(px|pt|em|ex|rem|%)$/i);

const margin: Check = (value) => length(value) && `min(${value}, 25%)`;

const RELATIVE_SIZES = new Map([
  ['smaller', '0.83em'],
  ['larger', '1.2em'],
]);

const fontSize: Check = (value) => {
  if (/^((x{1,2}-)?(small|large)|medium)$/i.test(value)) return value;
  const size = RELATIVE_SIZES.get(value.toLowerCase()) ?? length(value);
  return size && `clamp(0.5rem, ${size}, 3rem)`;
};

const CHECKS = new Map<string, Check>([
  ['color', color],
  ['background-color', color],
  ['font-family', matching(/^(?:[\p{L}\d ,_-]|'[\p{L}\d _-]+'|"[\p{L}\d _-]+")+$/u)],
  ['font-size', fontSize],
  ['font-style', keyword],
  ['font-weight', keyword],
  ['margin-left', margin],
  ['margin-right', margin],
  ['text-align', keyword],
  ['text-decoration', matching(/^((none|underline|overline|line-through)( |$))+$/i)],
]);

/** The declarations that XHTML-IM recommends, with values that fetch nothing and stay in bounds. */
export function safeStyle(style: string): string {
  const declarations = style
    .slice(0, 2000)
    .split(';')
    .flatMap((declaration) => {
      const [name = '', ...rest] = declaration.split(':');
      const property = name.trim().toLowerCase();
      const value = CHECKS.get(property)?.(rest.join(':').trim());
      return value ? `${property}: ${value}` : [];
    });
  return declarations.join('; ');
}
