// Package index is all the logic of a VectorIndex: coding vectors, choosing centres, searching, and the
// file format. The Go API and the npm package check arguments, own the memory, and call a search's filter.
//
// An index is one block of memory, its image. The image holds no addresses, so its owner may copy or
// move it freely. It starts with a head, which is followed by these sections:
//
//	records    each vector's record, exactly as a file has it                record.go
//	planes     a byte for each block of each vector, laid out for SIMD       screen.go
//	tails      each record's factor and term, as float64s                    record.go
//	ids        each vector's id                                              slots.go
//	pages      the centre and the fill of each sixteen slots                 slots.go
//	centres    the points that vectors are coded against                     centres.go
//	table      a hash table from ids to slots                                slots.go
//
// A vector has the same slot in each of the first four. Until an index first has [heldVectors] vectors it
// is too small to learn centres from, and a record is simply the vector's float32s. Below [minCodedDimensions] a
// record stays so for good.
package index

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// Metric is how an index scores. The numbers are stored.
type Metric int

// The metrics.
const (
	Cosine Metric = iota
	Dot
	Euclidean
)

// The limits on an index.
const (
	MaxDimensions = 16384
	MaxBits       = 4
	MaxID         = 1<<32 - 1

	maxCodeBytes = 1 << 30
	heldVectors  = 256
	// In fewer dimensions many vectors would share a code, which would be hardly smaller than their float32s.
	minCodedDimensions = 16
)

// Settings are those of one index.
type Settings struct {
	Dimensions, Bits int
	Metric           Metric
}

// head is the start of an image.
type head struct {
	Settings
	Size   int
	NextID int64 // one more than the highest id ever used

	isCoded  bool
	blocks   int // of eight numbers in a vector, which is padded with zeros
	capacity int // how many vectors the sections have room for
	seed     uint32

	pageCount int
	freePage  int32
	lastPages [maxCentres]int32

	centreCount    int
	centreCapacity int
	insertions     uint32
	recent         [heldVectors]uint32 // a ring of the ids that were last inserted

	book codebook
}

// isExact reports whether the vectors are float32s for good. A file of few dimensions may still be coded.
func (h *head) isExact() bool { return !h.isCoded && h.Dimensions < minCodedDimensions }

// isCodedAt reports whether the vectors are coded once there are this many.
func (h *head) isCodedAt(size int) bool { return h.isCoded || !h.isExact() && size >= heldVectors }

// MaxSize returns how many vectors an index can hold.
//
//go:noinline
func (h *head) MaxSize() int {
	if h.isExact() {
		return maxCodeBytes / h.recordBytesOf()
	}
	return maxCodeBytes / h.codedBytes()
}

// Index is a view of an image.
type Index struct {
	*head
	// These two repeat the head's. Reaching them through its pointer would make the module larger.
	Settings
	blocks int

	recordBytes int
	planeBytes  int // for one page

	records []byte
	planes  []byte
	tails   []pageTails
	ids     []uint32
	pages   []page
	centres []float64
	table   []uint32
}

const headBytes = (int(unsafe.Sizeof(head{})) + 15) &^ 15

// The sections of an image, in order.
const (
	recordsSection = iota
	planesSection
	tailsSection
	idsSection
	pagesSection
	centresSection
	tableSection
	sectionCount
)

// offsets are where each section starts, and then where the image ends. Each is a multiple of 16.
type offsets [sectionCount + 1]int

func (at *offsets) layOut(h *head, isCoded bool) {
	// Each centre may have a page that is not full.
	pages := h.capacity/pageSlots + h.centreCapacity
	codedPages := pages
	recordBytes := h.codedBytes()
	if !isCoded {
		held := h.capacity
		if !h.isExact() {
			held = min(held, heldVectors)
		}
		pages = held/pageSlots + 1
		codedPages = 0
		recordBytes = 4 * h.Dimensions
	}
	slots := pages * pageSlots
	tableLength := 2 * pageSlots
	for tableLength < slots+slots/2 {
		tableLength *= 2
	}
	const uint32Bytes = 4
	const blockBytes = 8 * 8
	at[recordsSection] = headBytes
	at[planesSection] = at[recordsSection] + slots*recordBytes
	at[tailsSection] = at[planesSection] + codedPages*h.planeBytesOf()
	at[idsSection] = at[tailsSection] + codedPages*int(unsafe.Sizeof(pageTails{}))
	at[pagesSection] = at[idsSection] + slots*uint32Bytes
	at[centresSection] = at[pagesSection] + pages*int(unsafe.Sizeof(page{}))
	at[tableSection] = at[centresSection] + min(codedPages, h.centreCapacity)*h.blocks*blockBytes
	at[sectionCount] = at[tableSection] + tableLength*uint32Bytes
}

// ImageBytes returns the size of the image. It allows for coding the held vectors, if the capacity reaches that.
//
//go:noinline
func (h *head) ImageBytes() int {
	var now offsets
	var later offsets
	now.layOut(h, h.isCoded)
	later.layOut(h, h.isCodedAt(h.capacity))
	return max(now[sectionCount], later[sectionCount])
}

// section returns the part of the image between two offsets, as elements of type T.
func section[T any](h *head, from, to int) []T {
	return raw.Slice[T](unsafe.Add(unsafe.Pointer(h), from), int(uint(to-from)/uint(unsafe.Sizeof(*new(T)))))
}

// Attach makes x a view of the image at an address, which must be a multiple of 8.
func (x *Index) Attach(image unsafe.Pointer) {
	h := (*head)(image)
	var at offsets
	at.layOut(h, h.isCoded)
	x.head = h
	x.Settings = h.Settings
	x.blocks = h.blocks
	x.recordBytes = h.recordBytesOf()
	x.planeBytes = h.planeBytesOf()
	x.records = section[byte](h, at[recordsSection], at[planesSection])
	x.planes = section[byte](h, at[planesSection], at[tailsSection])
	x.tails = section[pageTails](h, at[tailsSection], at[idsSection])
	x.ids = section[uint32](h, at[idsSection], at[pagesSection])
	x.pages = section[page](h, at[pagesSection], at[centresSection])
	x.centres = section[float64](h, at[centresSection], at[tableSection])
	x.table = section[uint32](h, at[tableSection], at[sectionCount])
}

// create takes an image for h from a, and makes x an empty index there. Only h's settings and capacities count.
func (x *Index) create(h *head, a *arena.Arena) fault.Fault {
	h.blocks = (h.Dimensions + 7) / 8
	image := arena.Take[byte](a, h.ImageBytes())
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	x.head = (*head)(raw.Start(image))
	*x.head = *h
	x.book.init()
	x.empty()
	return fault.Fault{}
}

// Create makes x an empty index, whose image is all that it takes from a. seed should be random, so that
// no choice of ids can make the hash table slow. It changes no result.
func (x *Index) Create(s Settings, seed uint32, a *arena.Arena) fault.Fault {
	h := head{Settings: s, seed: seed}
	return x.create(&h, a)
}

// empty lays out the sections afresh, with no vectors, and with the origin as the only centre.
func (x *Index) empty() {
	x.Attach(unsafe.Pointer(x.head))
	x.Size = 0
	x.pageCount = 0
	x.freePage = noPage
	for c := range x.lastPages {
		x.lastPages[c] = noPage
	}
	x.centreCount = 1
	clear(x.centres)
	clear(x.table)
}

// Reserve makes room for count more vectors. a must lie over the image, and any memory after it that the
// image may grow into. If that is too little, the owner must supply a larger copy of the image.
func (x *Index) Reserve(count int, a *arena.Arena) fault.Fault {
	if count > x.MaxSize()-x.Size {
		return fault.Fault{Cause: fault.TooMuchWork}
	}
	oldCapacity := x.capacity
	oldCentreCapacity := x.centreCapacity
	var old offsets
	old.layOut(x.head, x.isCoded)
	if x.Size+count > x.capacity {
		x.capacity = max(x.Size+count, min(x.capacity+x.capacity/2+pageSlots, x.MaxSize()))
		x.centreCapacity = max(x.centreCapacity, centreLimit(x.capacity))
	}
	image := arena.Take[byte](a, x.ImageBytes())
	if a.Exhausted() {
		x.capacity = oldCapacity
		x.centreCapacity = oldCentreCapacity
		return fault.Fault{Cause: fault.Memory}
	}
	if x.capacity == oldCapacity {
		return fault.Fault{}
	}
	// Sections only move up, so the last must move first. The hash table is built again instead.
	var grown offsets
	grown.layOut(x.head, x.isCoded)
	for i := centresSection; i > recordsSection; i-- {
		copy(image[grown[i]:], image[old[i]:old[i+1]])
	}
	x.Attach(unsafe.Pointer(x.head))
	x.rebuildTable()
	return fault.Fault{}
}
