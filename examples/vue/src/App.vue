<script setup lang="ts">
import { ref } from 'vue';
import { changePicture } from './connection';

const room = ref('');
</script>

<template>
  <xmpp-avatar jid="ada@example.org" name="Ada Byron" shape="rounded" />
  <button @click="changePicture">Change her picture</button>
  <xmpp-launch-link
    action="groupchat"
    jid="tea@rooms.example.org"
    @xmpp-launch.prevent="room = $event.detail.jid"
  />
  <output>{{ room }}</output>
</template>
