module umbrella

go 1.26.0

require realdim v0.0.0

replace realdim => ../../..
