package arena

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
)

func TestSlicesAreAlignedAndExhaustionIsCounted(t *testing.T) {
	var buffer [48]byte
	a := Over(unsafe.Pointer(&buffer), len(buffer))
	assert.Same(t, &buffer[0], &Take[byte](&a, 3)[0])
	assert.Same(t, &buffer[16], &Take[byte](&a, 32)[0])
	assert.False(t, a.Exhausted())
	assert.Nil(t, Take[float64](&a, 1))
	assert.True(t, a.Exhausted())
	assert.Equal(t, 64, a.Used())
}
