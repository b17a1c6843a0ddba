<script setup lang="ts">
import type { OrderLine } from "../model";

defineProps<{ lines: OrderLine[] }>();

function countBooks(lines: OrderLine[]): number {
  let count = 0;
  for (const line of lines) {
    count += line.quantity;
  }
  return count;
}
</script>

<template>
  <p>{{ countBooks(lines) }} books in your basket</p>
</template>
