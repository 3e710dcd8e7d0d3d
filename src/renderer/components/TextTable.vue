<script setup lang="ts">
/** The first row is the heading, unless they are facts: a name and its value. */
const { rows, facts } = defineProps<{ label: string; rows: string[][]; facts?: boolean }>();
</script>

<template>
  <section class="card" :aria-label="label">
    <table>
      <thead v-if="!facts">
        <tr>
          <th v-for="(name, i) in rows[0]" :key="name" scope="col" :class="{ number: i > 0 }">{{ name }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="([name, ...cells], row) in rows.slice(facts ? 0 : 1)" :key="row">
          <th scope="row" :class="{ muted: facts }">{{ name }}</th>
          <td v-for="(cell, i) in cells" :key="i" :class="{ number: !facts }">{{ cell }}</td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
section {
  overflow: clip;
}

th.muted {
  white-space: nowrap;
}

td {
  overflow-wrap: anywhere;
}
</style>
