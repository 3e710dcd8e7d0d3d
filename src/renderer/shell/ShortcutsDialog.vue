<script setup lang="ts">
import ModalDialog from '../components/ModalDialog.vue';
import { useApp } from './app-store.ts';
import { shortcuts } from './shortcuts.ts';

const app = useApp();
</script>

<template>
  <ModalDialog title="Keyboard shortcuts" :width="680">
    <dl>
      <div v-for="{ keys, what } in shortcuts" :key="keys" class="row">
        <dt>
          <kbd>{{ keys.replace('Arrow', '') }}</kbd>
        </dt>
        <dd>{{ what }}</dd>
      </div>
    </dl>
    <p class="muted">On a focused map or chart, the arrow keys pan, + and − zoom, and 0 shows everything.</p>
    <p v-if="app.info" class="muted">
      Fadebench {{ app.info.version }} keeps its files in {{ app.info.home }}
    </p>
  </ModalDialog>
</template>

<style scoped>
dl {
  columns: 2;
  line-height: 2;
}

dt {
  flex: 0 0 110px;
}
</style>
