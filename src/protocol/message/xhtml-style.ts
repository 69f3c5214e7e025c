const COLOR = /^(#[\da-f]{3,8}|[a-z]+|(rgb|hsl)a?\([\d\s.,%/]+\))$/i;
const LENGTH = /^(\d{1,4}|\d{0,4}\.\d{1,4})(px|pt|em|ex|rem|%)$/i;
const MAX_FAMILIES = 6;
const MAX_STYLE_LENGTH = 2000;

/** Returns the value to use, or false if the property or the value is not safe. */
function safeValue(property: string, value: string): string | false {
  if (/^(background-)?color$/.test(property)) return COLOR.test(value) && value;
  if (/^margin-(left|right)$/.test(property)) return LENGTH.test(value) && `min(${value}, 25%)`;
  if (property === 'font-size') {
    if (/^((x{1,2}-)?(small|large)|medium)$/i.test(value)) return value;
    const size = value.replace(/^smaller$/i, '0.83em').replace(/^larger$/i, '1.2em');
    return LENGTH.test(size) && `clamp(0.5rem, ${size}, 3rem)`;
  }
  if (property === 'text-decoration')
    return /^((none|underline|overline|line-through)( |$))+$/i.test(value) && value;
  const isNames = /^([\p{L}\d ,_-]|'[\p{L}\d _-]+'|"[\p{L}\d _-]+")+$/u.test(value);
  const names = value.split(',', MAX_FAMILIES).join(',');
  return /^(font-(family|style|weight)|text-align)$/.test(property) && isNames && names;
}

/** Keeps the properties that XHTML-IM recommends, with bounded values that fetch nothing. */
export function safeStyle(style: string): string {
  const declarations = style
    .slice(0, MAX_STYLE_LENGTH)
    .split(';')
    .flatMap((declaration) => {
      const [name = '', ...rest] = declaration.split(':');
      const property = name.trim().toLowerCase();
      const value = safeValue(property, rest.join(':').trim());
      return value ? `${property}: ${value}` : [];
    });
  return declarations.join('; ');
}
