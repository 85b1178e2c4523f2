/* Part of Arm's MPS2 board with the AN385 image, a Cortex-M3. */
MEMORY {
  FLASH : ORIGIN = 0x00000000, LENGTH = 512K
  RAM : ORIGIN = 0x20000000, LENGTH = 64K
}
