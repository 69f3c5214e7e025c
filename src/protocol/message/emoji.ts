const PICTOGRAPH = String.raw`(?![©®™](?!\ufe0f))\p{ExtPict}[\p{EMod}\ufe0f\u{e0020}-\u{e007f}]*`;
const FLAG = String.raw`\p{RI}{2}`;
const KEYCAP = String.raw`[#*\d]\ufe0f?\u20e3`;
const EMOJI = String.raw`(?:${FLAG}|${KEYCAP}|${PICTOGRAPH}(?:\u200d${PICTOGRAPH})*)`;
const FEW_EMOJI = new RegExp(String.raw`^\s*(?:${EMOJI}\s*){1,3}$`, 'u');

/** Three of the longest emoji, with room for spaces. */
const MAX_LENGTH = 64;

/** Whether a text is one, two or three emoji, and nothing else. */
export const isFewEmoji = (text: string) => text.length <= MAX_LENGTH && FEW_EMOJI.test(text);
