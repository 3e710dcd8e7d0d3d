<template><div class="screen" /></template>
