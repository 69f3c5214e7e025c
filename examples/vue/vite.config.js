import vue from '@vitejs/plugin-vue';

const isCustomElement = (tag) => tag.startsWith('xmpp-');

export default { plugins: [vue({ template: { compilerOptions: { isCustomElement } } })] };
