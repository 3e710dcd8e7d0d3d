<template>
  <span class="badge warning" title="A virtual radio or software modems made these results"
    ><slot>Simulated</slot></span
  >
</template>
