<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from '../components/ModalDialog.vue';
import type { Answer, Question } from './question.ts';

const { question } = defineProps<{ question: Question & { answer(answer: Answer): void } }>();
const value = ref(question.field?.value ?? '');
const { answer, choices } = question;
</script>

<template>
  <ModalDialog
    :title="question.title"
    @close="answer(null)"
    @submit="answer({ choice: choices[choices.length - 1], value })"
  >
    <p class="text">{{ question.text }}</p>
    <label v-if="question.field" class="field">
      <span>{{ question.field.label }}</span>
      <input v-model="value" required pattern=".*\S.*" maxlength="60" autofocus />
    </label>
    <template #actions>
      <button type="button" @click="answer(null)">Cancel</button>
      <button
        v-for="choice in choices.slice(0, -1)"
        :key="choice"
        type="button"
        @click="answer({ choice, value })"
      >
        {{ choice }}
      </button>
      <button class="primary" :autofocus="!question.field">{{ choices.at(-1) }}</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.text {
  overflow-wrap: anywhere;
}
</style>
