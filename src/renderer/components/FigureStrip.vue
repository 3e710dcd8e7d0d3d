<script setup lang="ts">
export interface StripFigure {
  name: string;
  value: string;
  hint?: string;
  tone?: 'warning' | 'error';
}

defineProps<{ label: string; figures: StripFigure[] }>();
</script>

<template>
  <section class="card" :aria-label="label">
    <dl>
      <div
        v-for="{ name, value, hint, tone } in figures"
        :key="name"
        :title="hint ?? `${name}: ${value}`"
        :class="tone"
      >
        <dt class="muted truncate">{{ name }}</dt>
        <dd class="truncate">{{ value }}<span v-if="tone" role="img" :aria-label="tone"> ▲</span></dd>
      </div>
    </dl>
  </section>
</template>

<style scoped>
dl {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
}

dl > div {
  padding: 4px var(--gap);
}

dl > div + div {
  border-left: 1px solid var(--border);
}

dt {
  font-size: 0.88em;
}

dd {
  font-size: 1.15em;
  font-weight: 600;
}

.warning dd {
  color: var(--warning);
}

.error dd {
  color: var(--error);
}
</style>
