export const randomId = () => crypto.getRandomValues(new Uint32Array(2)).join('-');
