package exports

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/bilateral"
	"github.com/coxeter-lattice/coxeter/lattice/internal/bin"
	"github.com/coxeter-lattice/coxeter/lattice/internal/cell"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/estimate"
	"github.com/coxeter-lattice/coxeter/lattice/internal/filter"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
	"github.com/coxeter-lattice/coxeter/lattice/internal/neighbors"
	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/quantize"
	"github.com/coxeter-lattice/coxeter/lattice/internal/voronoi"
)

// These are the limits that TypeScript checks or names. Each is written to js/src/limits.ts.
const (
	maxSize            = engine.MaxSize
	maxCoordinate      = engine.MaxCoordinate
	minScale           = engine.MinScale
	maxScale           = engine.MaxScale
	maxGlueCoordinates = paper.MaxGlueCoordinates
	maxBasisDimension  = engine.MaxBasisDim

	defaultMaxFalseAlarm = estimate.DefaultMaxFalseAlarm

	maxSimplexNumbers = neighbors.MaxSimplexNumbers

	maxBinnedVectors = bin.MaxVectors
	maxBinnedNumbers = bin.MaxNumbers
	maxBinnedValue   = bin.MaxValue
	maxHexagonRadii  = bin.MaxRadii
	noBin            = bin.NoBin
	maxCellDimension = cell.MaxDim

	filterChunk         = filter.Chunk
	maxFilterDimensions = filter.MaxDim
	minSigma            = filter.MinSigma
	maxSigma            = filter.MaxSigma
	maxFilterPosition   = filter.MaxPosition
	maxFilterValue      = filter.MaxValue
	maxFilterEntries    = filter.MaxEntries
	maxFilterSums       = filter.MaxSums

	maxPictureSide       = bilateral.MaxSide
	maxPictureChannels   = bilateral.MaxChannels
	maxGuideChannels     = bilateral.MaxGuideChannels
	maxPictureRowNumbers = bilateral.MaxRowNumbers
	maxPictureNumbers    = bilateral.MaxNumbers
	maxPictureValue      = bilateral.MaxValue
	minPictureSigma      = bilateral.MinSigma
	maxPictureSigma      = bilateral.MaxSigma
	maxGuideSpread       = bilateral.MaxSpread

	minModulus = voronoi.MinModulus
	maxModulus = voronoi.MaxModulus

	quantizedHeaderSize   = quantize.HeaderSize
	minQuantizedBits      = quantize.MinBits
	maxQuantizedBits      = quantize.MaxBits
	maxQuantizedDimension = quantize.MaxDim
	maxQuantizedLength    = quantize.MaxLength

	maxIndexDimensions = index.MaxDimensions
	maxIndexBits       = index.MaxBits
	maxIndexValue      = index.MaxValue
	maxIndexID         = index.MaxID
	indexHeaderBytes   = index.HeaderBytes
)
