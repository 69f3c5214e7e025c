<!-- Compiled, never run. Each expected error is wrong usage that must not compile. -->
<template>
  <xmpp-avatar
    jid="ada@example.org"
    class="big"
    occupant
    @xmpp-error="({ detail }) => detail.error.code"
  />
  <xmpp-avatar-picker :max-bytes="9000" @click="(event) => event.clientX" />
  <!-- @vue-expect-error no such shape -->
  <xmpp-avatar shape="star" />
  <!-- @vue-expect-error another tag's -->
  <xmpp-avatar cid="x" />
  <!-- @vue-expect-error another event's -->
  <xmpp-avatar @xmpp-error="({ detail }) => detail.hash" />
  <!-- @vue-expect-error no such tag -->
  <xmpp-avatr />
</template>
